#include "formats/text/draft_file.hpp"

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "formats/text/descriptor.hpp"
#include "formats/text/error.hpp"
#include "formats/text/files.hpp"

namespace pinproof {

DraftFile::DraftFile(const std::string& path) : name_(path), destination_(resolved_path(path)) {
  std::error_code error;
  if (std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error)) {
    file_.reset(std::fopen(path.c_str(), "we"));
  } else {
    std::filesystem::create_directories(destination_.parent_path(), error);
    if (error) fail(error.message());
    draft_ = destination_.parent_path() / ".pinproof-XXXXXX";
    if (const int descriptor = close_on_exec(mkstemp(draft_.data())); descriptor >= 0)
      file_.reset(fdopen(descriptor, "w"));
  }
  if (!file_) fail(std::generic_category().message(errno));
}

DraftFile::~DraftFile() {
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void DraftFile::append(std::string_view bytes) {
  if (error_ == 0 && std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) error_ = errno;
}

void DraftFile::finish() {
  if (error_ == 0 && std::fflush(file_.get()) != 0) error_ = errno;
  if (error_ == 0 && !draft_.empty() &&
      (::fsync(fileno(file_.get())) != 0 || std::rename(draft_.c_str(), destination_.c_str()) != 0)) {
    error_ = errno;
  }
  if (error_ != 0) fail(std::generic_category().message(error_));
  draft_.clear();
}

void DraftFile::fail(std::string_view reason) const {
  throw InputError(fmt::format("cannot write {}: {}", name_, reason));
}

}  // namespace pinproof
