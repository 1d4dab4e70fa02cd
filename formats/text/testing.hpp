#pragma once

#include <cstdlib>
#include <filesystem>
#include <functional>
#include <string>

#include "formats/text/error.hpp"

// For the unit tests of any layer.
namespace pinproof {

/// The message of the InputError that `action` throws.
inline std::string input_error_from(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no InputError was thrown";
}

/// The first line of that message: its place and title.
inline std::string input_error_title_from(const std::function<void()>& action) {
  const auto message = input_error_from(action);
  return message.substr(0, message.find('\n'));
}

class ScratchFolder {
 public:
  ScratchFolder() {
    if (!::mkdtemp(path_.data())) throw std::runtime_error("cannot make a scratch folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_ = (std::filesystem::temp_directory_path() / "pinproof-XXXXXX").string();
};

}  // namespace pinproof
