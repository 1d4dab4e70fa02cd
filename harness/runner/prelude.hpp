#pragma once

#include <memory>
#include <vector>

#include "harness/client/client.hpp"
#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {

/// The requests of one check that a person must send first, to get the same response to a later request.
class Prelude {
 public:
  explicit Prelude(const Scenario& scenario);

  /// Takes the writes that the client has sent since the last call, which include those of parent records. May return
  /// null.
  std::shared_ptr<const std::vector<HttpRequest>> before_requests(Client& client);
  /// Keeps the last request of a step, if the later steps depend on that read.
  void end_step(const Step& step, const HttpRequest& last);

 private:
  void add(HttpRequest request);

  const Step* last_step_;
  bool needs_every_step_ = false;
  std::shared_ptr<const std::vector<HttpRequest>> requests_;
};

}  // namespace pinproof::harness
