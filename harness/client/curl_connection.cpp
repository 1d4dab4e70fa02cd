#include <algorithm>
#include <stdexcept>

#include <curl/curl.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/http/event_stream.hpp"
#include "formats/http/url.hpp"
#include "formats/json/json.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/text.hpp"
#include "harness/client/connection.hpp"
#include "harness/client/proxy.hpp"
#include "harness/client/trust_store.hpp"

namespace pinproof::harness {
namespace {

constexpr std::size_t max_header_size = std::size_t{256} << 10U;

/// RFC 9112 requires a client to discard such a response, but libcurl would use the last length.
bool has_conflicting_lengths(const Headers& headers) {
  const auto text = headers.get("Content-Length").value_or("");
  const auto lengths = split_members(text);
  return std::ranges::adjacent_find(lengths, std::not_equal_to()) != lengths.end();
}

template <auto Free>
struct FreedBy {
  template <typename Handle>
  void operator()(Handle* handle) const {
    Free(handle);
  }
};

/// One request in flight. Its handle is kept for the next.
class Transfer {
 public:
  explicit Transfer(const NetworkOptions& options) : options_(options), easy_(curl_easy_init()) {
    if (!easy_) throw std::runtime_error("libcurl could not start");
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_PATH_AS_IS, 1L);
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_USERAGENT, "pinproof/" PINPROOF_VERSION);
    set(CURLOPT_TIMEOUT_MS, static_cast<long>(options.timeout.count()));
    set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
    set(CURLOPT_ERRORBUFFER, error_);
    set(CURLOPT_HEADERFUNCTION, &Transfer::on_header);
    set(CURLOPT_HEADERDATA, this);
    set(CURLOPT_WRITEFUNCTION, &Transfer::on_body);
    set(CURLOPT_WRITEDATA, this);
    set(CURLOPT_XFERINFOFUNCTION, &Transfer::on_progress);
    set(CURLOPT_XFERINFODATA, this);
    set(CURLOPT_NOPROGRESS, 0L);
    set(CURLOPT_SSL_VERIFYPEER, options.insecure ? 0L : 1L);
    set(CURLOPT_SSL_VERIFYHOST, options.insecure ? 0L : 2L);
    trust_system_authorities();
    if (!options.ca_file.empty()) set(CURLOPT_CAINFO, options.ca_file.c_str());
    if (!options.client_certificate.empty()) set(CURLOPT_SSLCERT, options.client_certificate.c_str());
    if (!options.client_key.empty()) set(CURLOPT_SSLKEY, options.client_key.c_str());
    if (options.proxy) set(CURLOPT_PROXY, options.proxy->c_str());
  }

  CURL* handle() const { return easy_.get(); }

  /// The request must stay alive until `finish`.
  void begin(const HttpRequest& request) {
    response_ = {};
    header_size_ = 0;
    has_whole_head_ = false;
    answered_at_.reset();
    abort_reason_.clear();
    is_too_large_ = false;
    error_[0] = '\0';
    result_ = CURLE_FAILED_INIT;

    if (!proxy_)
      proxy_ = proxy_in_use(Url::parse(request.target).value_or(Url{}).origin, options_.proxy, environment_variable);
    set(CURLOPT_URL, request.target.c_str());
    set(CURLOPT_HTTPGET, 1L);
    set(CURLOPT_NOBODY, request.method == "HEAD" ? 1L : 0L);
    // libcurl sends a request again if a reused connection dies before the answer, so a write gets a new connection.
    const bool is_write = !is_safe(request);
    set(CURLOPT_FRESH_CONNECT, is_write ? 1L : 0L);
    // Some servers send a body after the head, which the next request on the connection would take for its answer.
    set(CURLOPT_FORBID_REUSE, is_write || request.method == "HEAD" ? 1L : 0L);
    if (!request.body.empty() || takes_body(request.method)) {
      set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body.size()));
      set(CURLOPT_POSTFIELDS, request.body.data());
    }
    set(CURLOPT_CUSTOMREQUEST, request.method.c_str());

    headers_.reset();
    // For libcurl, "Name;" is an empty header, and "Name:" suppresses a header that libcurl would add.
    for (const auto& [name, value] : request.headers.lines) {
      add_header(value.empty() ? name + ";" : fmt::format("{}: {}", name, value));
    }
    for (const std::string name : {"Accept", "Content-Type", "Expect"}) {
      if (!request.headers.has(name)) add_header(name + ":");
    }
    set(CURLOPT_HTTPHEADER, headers_.get());
  }

  void end(CURLcode result) { result_ = result; }

  SendResult finish() {
    auto answer = outcome();
    answer.proxy = *proxy_;
    return answer;
  }

 private:
  template <typename Value>
  void set(CURLoption option, Value value) {
    curl_easy_setopt(handle(), option, value);
  }

  void trust_system_authorities() {
    const auto file = system_ca_file(environment_variable);
    const auto folder = environment_variable("SSL_CERT_DIR").value_or("");
    for (const auto option : {CURLOPT_CAINFO, CURLOPT_PROXY_CAINFO}) set(option, file ? file->c_str() : nullptr);
    if (folder.empty()) return;
    for (const auto option : {CURLOPT_CAPATH, CURLOPT_PROXY_CAPATH}) set(option, folder.c_str());
  }

  void add_header(const std::string& line) { headers_.reset(curl_slist_append(headers_.release(), line.c_str())); }

  SendResult outcome() {
    const bool is_open_stream =
        answered_at_ && (result_ == CURLE_ABORTED_BY_CALLBACK || result_ == CURLE_OPERATION_TIMEDOUT);
    if (result_ != CURLE_OK && !is_open_stream) return {.failure = failure(), .cause = cause(), .hint = hint()};
    long status = 0;
    curl_easy_getinfo(handle(), CURLINFO_RESPONSE_CODE, &status);
    if (!has_whole_head_) {
      return {.failure = "the connection was closed in the middle of the response's headers",
              .cause = Failure::cut_short};
    }
    if (status < 100 || status > 999) {
      return {.failure = "the response has no valid status", .cause = Failure::unusable};
    }
    if (ends_in_mid_json()) {
      return {.failure = "the connection was closed in the middle of the response's JSON", .cause = Failure::cut_short};
    }
    response_.status = static_cast<int>(status);
    return {.response = std::move(response_)};
  }

  /// A body with no stated length ends when the connection does, so only its JSON can show that it was cut short.
  bool ends_in_mid_json() const {
    const auto& [status, headers, body] = response_;
    long version = 0;
    curl_easy_getinfo(handle(), CURLINFO_HTTP_VERSION, &version);
    if (version > CURL_HTTP_VERSION_1_1 || headers.has("Content-Length") || headers.has("Transfer-Encoding")) {
      return false;
    }
    return (body.starts_with('{') || body.starts_with('[')) &&
           MediaType::parse(headers.get("Content-Type").value_or("")).is_json() && !Json::accept(body);
  }

  Failure cause() const {
    if (!abort_reason_.empty()) return Failure::unusable;
    switch (result_) {
      case CURLE_COULDNT_RESOLVE_PROXY:
      case CURLE_COULDNT_RESOLVE_HOST:
      case CURLE_COULDNT_CONNECT:
      case CURLE_SSL_CONNECT_ERROR:
      case CURLE_PEER_FAILED_VERIFICATION: return Failure::not_connected;
      case CURLE_GOT_NOTHING:
      case CURLE_PARTIAL_FILE:
      case CURLE_RECV_ERROR:
      case CURLE_SEND_ERROR:
      case CURLE_HTTP2:
      case CURLE_HTTP2_STREAM: return header_size_ > 0 ? Failure::cut_short : Failure::reset;
      case CURLE_OPERATION_TIMEDOUT: return Failure::other;
      default: return header_size_ > 0 ? Failure::unusable : Failure::other;
    }
  }

  std::string failure() const {
    if (!abort_reason_.empty()) return abort_reason_;
    std::string detail = error_[0] != '\0' ? error_ : curl_easy_strerror(result_);
    switch (result_) {
      case CURLE_OPERATION_TIMEDOUT:
        return fmt::format("no complete response within {:g} s",
                           std::chrono::duration<double>(options_.timeout).count());
      case CURLE_COULDNT_CONNECT:
        return proxy_->empty() ? "could not connect; is the server running on that port?" : "could not connect";
      case CURLE_GOT_NOTHING: return "the connection was closed without a response";
      default: return detail;
    }
  }

  std::string hint() const {
    if (is_too_large_) return "--max-response allows more";
    if (result_ == CURLE_OPERATION_TIMEDOUT) return "--timeout allows longer";
    if (result_ == CURLE_SSL_CACERT_BADFILE) return "--cacert or SSL_CERT_FILE must name a PEM file";
    if (result_ != CURLE_PEER_FAILED_VERIFICATION) return "";
    if (!options_.ca_file.empty() || system_ca_file(environment_variable)) return "--cacert trusts a private CA";
    return "this system has no CA certificates; install ca-certificates, or pass --cacert";
  }

  static std::size_t on_header(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
    auto& self = *static_cast<Transfer*>(transfer);
    self.header_size_ += size;
    if (self.header_size_ > max_header_size) {
      self.abort_reason_ = fmt::format("the response's headers are over {} KiB", max_header_size >> 10U);
      return 0;
    }
    const std::string_view line(data, size);
    auto& headers = self.response_.headers;
    if (line.starts_with("HTTP/")) {
      headers = {};  // What came before belonged to an interim response.
      self.has_whole_head_ = false;
    } else if (line == "\r\n" || line == "\n") {
      self.has_whole_head_ = true;
      if (has_conflicting_lengths(headers)) {
        self.abort_reason_ = "the response has Content-Length headers that disagree";
        return 0;
      }
    } else if ((line.starts_with(' ') || line.starts_with('\t')) && !headers.lines.empty()) {
      headers.lines.back().value.append(" ").append(trim(line));
    } else if (const auto colon = line.find(':'); colon != std::string_view::npos) {
      headers.add(std::string(line.substr(0, colon)), std::string(trim(line.substr(colon + 1))));
    }
    return size;
  }

  static std::size_t on_body(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
    auto& self = *static_cast<Transfer*>(transfer);
    if (self.response_.body.size() + size > self.options_.max_response_size) {
      self.is_too_large_ = true;
      self.abort_reason_ = fmt::format("the response is over {} bytes", self.options_.max_response_size);
      return 0;
    }
    self.response_.body.append(data, size);
    self.note_answer_in_stream();
    return size;
  }

  /// Only the start of a stream is searched, because it is searched again for each piece that arrives.
  void note_answer_in_stream() {
    constexpr std::size_t longest_search = std::size_t{1} << 20U;
    const auto& [status, headers, body] = response_;
    if (answered_at_ || body.size() > longest_search || !is_event_stream(headers)) return;
    if (answer_in_events(body)) answered_at_ = std::chrono::steady_clock::now();
  }

  /// A stream of events may never end, so it is closed a moment after its answer has come.
  static int on_progress(void* transfer, curl_off_t /*to_read*/, curl_off_t /*read*/, curl_off_t /*to_send*/,
                         curl_off_t /*sent*/) {
    constexpr std::chrono::milliseconds patience{900};
    const auto& answered_at = static_cast<Transfer*>(transfer)->answered_at_;
    return answered_at && std::chrono::steady_clock::now() - *answered_at > patience ? 1 : 0;
  }

  const NetworkOptions& options_;
  std::unique_ptr<curl_slist, FreedBy<curl_slist_free_all>> headers_;
  std::unique_ptr<CURL, FreedBy<curl_easy_cleanup>> easy_;
  /// A connection serves one origin, so this is looked up once.
  std::optional<std::string> proxy_;
  HttpResponse response_;
  std::size_t header_size_ = 0;
  bool has_whole_head_ = false;
  std::optional<std::chrono::steady_clock::time_point> answered_at_;
  std::string abort_reason_;
  bool is_too_large_ = false;
  char error_[CURL_ERROR_SIZE] = {};
  CURLcode result_ = CURLE_FAILED_INIT;
};

/// A multi handle owns its connection pool, so each CurlConnection has a separate pool.
class CurlConnection : public Connection {
 public:
  explicit CurlConnection(NetworkOptions options) : options_(std::move(options)), multi_(curl_multi_init()) {
    if (!multi_) throw std::runtime_error("libcurl could not start");
  }

  std::vector<SendResult> send(std::span<const HttpRequest> requests) override {
    while (transfers_.size() < requests.size()) transfers_.push_back(std::make_unique<Transfer>(options_));
    const auto active = std::span(transfers_).first(requests.size());
    for (std::size_t i = 0; i < requests.size(); ++i) {
      active[i]->begin(requests[i]);
      curl_multi_add_handle(multi_.get(), active[i]->handle());
    }

    constexpr int longest_poll_ms = 1000;
    for (int running = 0; curl_multi_perform(multi_.get(), &running) == CURLM_OK && running > 0;) {
      curl_multi_poll(multi_.get(), nullptr, 0, longest_poll_ms, nullptr);
    }
    for (int queued = 0; const CURLMsg* message = curl_multi_info_read(multi_.get(), &queued);) {
      for (const auto& transfer : active) {
        if (transfer->handle() == message->easy_handle) transfer->end(message->data.result);
      }
    }

    std::vector<SendResult> answers;
    for (const auto& transfer : active) {
      answers.push_back(transfer->finish());
      curl_multi_remove_handle(multi_.get(), transfer->handle());
    }
    return answers;
  }

 private:
  NetworkOptions options_;
  std::unique_ptr<CURLM, FreedBy<curl_multi_cleanup>> multi_;
  std::vector<std::unique_ptr<Transfer>> transfers_;
};

}  // namespace

Connect network(NetworkOptions options) {
  // Older releases of libcurl must be initialised before any thread uses them.
  static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
  if (initialised != CURLE_OK) throw std::runtime_error(curl_easy_strerror(initialised));
  return [options = std::move(options)] { return std::make_unique<CurlConnection>(options); };
}

}  // namespace pinproof::harness
