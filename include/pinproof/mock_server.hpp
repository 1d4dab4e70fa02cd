#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace pinproof {

/// As the flags of `pinproof mock`.
struct MockOptions {
  /// Stops the clock at "2026-08-01" or "2026-08-01T09:30:00Z". Empty for the system's clock.
  std::string now = {};
  /// Secrets by the key's name, in place of those that the mock would make up.
  std::map<std::string, std::string> keys = {};
  std::vector<std::string> faults = {};
  /// Does today what the provider may do without notice.
  bool future = false;
};

/// A request that the mock has seen. What does not apply is empty, and `status` is 0 if the connection was dropped.
struct MockRequest {
  std::string method;
  std::string target;
  /// The key's name.
  std::string key;
  std::string sent_version;
  /// What it was served as.
  std::string version;
  int status = 0;
};

/// A contract's mock on a free port of 127.0.0.1, from construction to destruction. Any number may run at once, and
/// any thread may call any member. Mistakes are thrown as std::runtime_error, with a message that is ready to print.
class MockServer {
 public:
  /// `contract` is a built-in suite's name or a file's path.
  explicit MockServer(const std::string& contract, const MockOptions& options = {});
  MockServer(MockServer&& other) noexcept;
  MockServer& operator=(MockServer&& other) noexcept;
  ~MockServer();

  /// "http://127.0.0.1:43817".
  std::string url() const;
  /// The secret that the key of this name has now.
  std::string key(const std::string& name = "default") const;

  /// Back to how it started, at the same URL.
  void reset();
  void set_clock(const std::string& time);
  void advance_clock(std::chrono::seconds by);

  /// Oldest first.
  std::vector<MockRequest> journal() const;
  /// One line for each rule that the client has broken, starting with the rule's id. Warnings are left out.
  std::vector<std::string> client_failures() const;

  /// Any request of the control API, by its path below /_pinproof, with JSON in and out:
  /// `control("POST", "/disruptions", R"({"status": 429})")`.
  std::string control(const std::string& method, const std::string& path, const std::string& body = {});

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace pinproof
