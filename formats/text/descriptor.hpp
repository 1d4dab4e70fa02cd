#pragma once

#include <array>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

namespace pinproof {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// Keeps a new descriptor from child processes. A failed call's -1, and its errno, pass through.
inline int close_on_exec(int number) {
  if (number >= 0) fcntl(number, F_SETFD, FD_CLOEXEC);
  return number;
}

struct Pipe {
  Descriptor input;
  Descriptor output;
};

/// On failure the descriptors are invalid, and errno has the reason.
inline Pipe open_pipe() {
  std::array ends{-1, -1};
  if (pipe(ends.data()) != 0) return {Descriptor(), Descriptor()};
  return {Descriptor(close_on_exec(ends[0])), Descriptor(close_on_exec(ends[1]))};
}

}  // namespace pinproof
