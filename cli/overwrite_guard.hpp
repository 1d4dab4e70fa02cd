#pragma once

#include <mutex>
#include <set>

#include "cli/output.hpp"
#include "cli/target.hpp"
#include "formats/text/files.hpp"

namespace pinproof::cli {

/// A file that a command is going to write.
struct Output {
  /// For a message: "the json report".
  std::string name;
  std::string path;
};

std::vector<Output> outputs_of(const OutputOptions& options);

/// Stops a command from overwriting its own inputs. Create the guard before any file is read. While the guard exists,
/// reading a file throws InputError if that file, or a file that it references with `$ref`, is an output.
class OverwriteGuard {
 public:
  explicit OverwriteGuard(const std::vector<Output>& outputs);

  /// For inputs that `read_file` does not read: certificates, and scenarios that the command does not run.
  void protect(const std::filesystem::path& input) const;
  void protect(const TargetFlags& target) const;
  void protect_scenarios(const Contract& contract) const;

 private:
  void protect_with_references(const std::filesystem::path& file, std::string_view text);

  /// Only the outputs that already exist, because a new file cannot be an input.
  std::vector<Output> outputs_;
  std::mutex mutex_;
  std::set<std::filesystem::path> followed_;
  ReadObserver observer_;
};

}  // namespace pinproof::cli
