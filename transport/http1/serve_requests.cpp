#include "transport/http1/serve_requests.hpp"

#include <algorithm>
#include <exception>

#include "formats/text/text.hpp"
#include "transport/http1/request_body.hpp"
#include "transport/http1/request_head.hpp"
#include "transport/net/buffered_stream.hpp"

namespace pinproof::transport {
namespace {

Reply reply_to(const RequestHead& head, Handler& handler, ConnectionInfo link) {
  if (head.rejection) return {handler.reject(head.request, head.rejection->status, head.rejection->detail)};
  try {
    return handler.handle(head.request, link);
  } catch (const std::exception& error) {
    return {handler.reject(head.request, 500, error.what())};
  }
}

void append_header(std::string& head, std::string_view name, std::string_view value) {
  head.append(name).append(": ").append(value);
  // Part of a value may come from the request, so it must not be able to inject a header.
  const auto breaks_line = [](char byte) { return byte == '\r' || byte == '\n' || byte == '\0'; };
  std::replace_if(head.end() - std::ssize(value), head.end(), breaks_line, ' ');
  head.append("\r\n");
}

/// Writes the headers in their order, and adds only Connection and Content-Length.
void write_response(BufferedStream& stream, const HttpResponse& response, const RequestHead& answered) {
  constexpr std::size_t usual_head_size = 512;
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
  stream.write(head.append("\r\n"));
  if (has_content && answered.request.method != "HEAD") stream.write(response.body);
}

}  // namespace

void serve_requests(Stream& connection, Handler& handler, ConnectionInfo link,
                    const std::function<void()>& on_request) {
  BufferedStream stream(connection);
  while (auto head = read_request_head(stream)) {
    if (!head->rejection) head->rejection = read_request_body(stream, *head);
    // After a rejection, the start of the next request is unknown.
    if (head->rejection) head->keep_alive = false;

    if (!head->rejection) on_request();
    const Reply reply = reply_to(*head, handler, link);
    if (reply.delay.count() > 0) {
      stream.flush();
      if (!connection.wait(reply.delay)) break;
    }
    if (reply.drop) break;
    write_response(stream, reply.response, *head);
    if (!head->keep_alive || stream.broken()) break;
  }
  stream.flush();
}

}  // namespace pinproof::transport
