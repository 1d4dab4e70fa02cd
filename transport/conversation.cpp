#include "transport/conversation.hpp"

#include <exception>

#include "transport/channel.hpp"
#include "transport/request_body.hpp"
#include "transport/request_head.hpp"
#include "transport/response.hpp"

namespace pinproof::transport {
namespace {

Reply reply_to(const RequestHead& head, Responder& responder) {
  if (head.rejection) return {responder.reject(head.request, head.rejection->status, head.rejection->detail)};
  try {
    return responder.handle(head.request);
  } catch (const std::exception& error) {
    return {responder.reject(head.request, 500, error.what())};
  }
}

}  // namespace

void converse(Wire& wire, Responder& responder) {
  Channel channel(wire);
  while (auto head = read_request_head(channel)) {
    if (!head->rejection) head->rejection = read_request_body(channel, *head);
    // Where the next request starts is no longer known.
    if (head->rejection) head->keep_alive = false;

    const Reply reply = reply_to(*head, responder);
    if (reply.delay.count() > 0) {
      channel.flush();
      if (!responder.wait(reply.delay)) break;
    }
    if (reply.drop) break;
    write_response(channel, reply.response, *head);
    if (!head->keep_alive || channel.broken()) break;
  }
  channel.flush();
}

}  // namespace pinproof::transport
