#include "transport/response.hpp"

#include <algorithm>
#include <string>

#include "formats/text/text.hpp"

namespace pinproof::transport {
namespace {

constexpr std::size_t usual_head_size = 512;

void append_header(std::string& head, std::string_view name, std::string_view value) {
  head.append(name).append(": ").append(value);
  // Part of a value may come from the request, and must not start a line of its own.
  const auto breaks_line = [](char byte) { return byte == '\r' || byte == '\n' || byte == '\0'; };
  std::replace_if(head.end() - std::ssize(value), head.end(), breaks_line, ' ');
  head.append("\r\n");
}

}  // namespace

void write_response(Channel& channel, const HttpResponse& response, const RequestHead& answered) {
  const int status = response.status;
  const bool has_content = status >= 200 && status != 204 && status != 304;
  std::string head;
  head.reserve(usual_head_size);
  head.append("HTTP/1.1 ").append(std::to_string(status)).append(" ").append(reason_phrase(status)).append("\r\n");
  if (!answered.keep_alive || answered.is_http_1_0) {
    append_header(head, "Connection", answered.keep_alive ? "keep-alive" : "close");
  }
  if (has_content) append_header(head, "Content-Length", std::to_string(response.body.size()));
  for (const auto& [name, value] : response.headers.lines) {
    if (!equal_ignoring_case(name, "Content-Length")) append_header(head, name, value);
  }
  channel.write(head.append("\r\n"));
  if (has_content && answered.request.method != "HEAD") channel.write(response.body);
}

}  // namespace pinproof::transport
