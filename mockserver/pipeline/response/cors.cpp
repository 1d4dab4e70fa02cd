#include "mockserver/pipeline/response/cors.hpp"

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof::mock {

bool is_preflight(const HttpRequest& request) {
  return request.method == "OPTIONS" && request.headers.has("Origin") &&
         request.headers.has("Access-Control-Request-Method");
}

HttpResponse preflight_response(const HttpRequest& request) {
  HttpResponse response{204};
  response.headers.add("Access-Control-Allow-Methods", *request.headers.get("Access-Control-Request-Method"));
  if (auto wanted = request.headers.get("Access-Control-Request-Headers")) {
    response.headers.add("Access-Control-Allow-Headers", std::move(*wanted));
  }
  response.headers.add("Access-Control-Max-Age", "600");
  return response;
}

void add_cors_headers(const HttpRequest& request, Headers& headers) {
  auto origin = request.headers.get("Origin");
  if (!origin) return;
  if (is_preflight(request)) {
    headers.set("Vary", *headers.get("Vary") + ", Access-Control-Request-Method, Access-Control-Request-Headers");
  } else {
    headers.add("Access-Control-Expose-Headers", join(names_of(headers.lines), ", "));
  }
  headers.set("Access-Control-Allow-Origin", std::move(*origin));
  headers.set("Access-Control-Allow-Credentials", "true");
}

}  // namespace pinproof::mock
