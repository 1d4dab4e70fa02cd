#pragma once

#include <mutex>
#include <shared_mutex>
#include <utility>

namespace pinproof::mock {

/// A value that can be reached only under its lock: by many readers, or by one writer.
template <typename Value>
class Guarded {
 public:
  template <typename Target, typename Lock>
  class Access {
   public:
    Access(Target& target, std::shared_mutex& mutex) : lock_(mutex), target_(&target) {}
    Target& operator*() const { return *target_; }
    Target* operator->() const { return target_; }

   private:
    Lock lock_;
    Target* target_;
  };

  Guarded() = default;
  explicit Guarded(Value value) : value_(std::move(value)) {}

  Access<const Value, std::shared_lock<std::shared_mutex>> read() const { return {value_, mutex_}; }
  Access<Value, std::unique_lock<std::shared_mutex>> write() { return {value_, mutex_}; }

 private:
  mutable std::shared_mutex mutex_;
  Value value_;
};

}  // namespace pinproof::mock
