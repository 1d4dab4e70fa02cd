#pragma once

#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/files.hpp"

namespace pinproof {
struct Contract;
}

namespace pinproof::cli {

struct OutputOptions;
struct TargetFlags;

/// A file that a command is going to write.
struct Output {
  /// For a message: "the json report".
  std::string name;
  std::string path;
};

std::vector<Output> outputs_of(const OutputOptions& options);

/// Keeps a command from overwriting its own inputs. Make one before the first file is read. While it lives, reading a
/// file throws InputError if that file, or one that its `$ref`s lead to, is an output.
class OverwriteGuard {
 public:
  explicit OverwriteGuard(std::vector<Output> outputs);

  /// For the inputs that `read_file` does not read: certificates, and the scenarios of a command that runs none.
  void protect(const std::filesystem::path& input) const;
  void protect(const TargetFlags& target) const;
  void protect_scenarios(const Contract& contract) const;

 private:
  void protect_with_references(const std::filesystem::path& file, std::string_view text);

  /// Only those that exist, since no other can be an input.
  std::vector<Output> outputs_;
  std::mutex mutex_;
  std::set<std::filesystem::path> followed_;
  ReadObserver observer_;
};

}  // namespace pinproof::cli
