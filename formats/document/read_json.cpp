#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/document/builder.hpp"
#include "formats/text/byte_set.hpp"

namespace pinproof {
namespace {

/// The library's message without its code, its position and its copy of the token.
std::string_view json_error_reason(std::string_view message) {
  const auto dash = message.find(" - ");
  message.remove_prefix(dash != std::string_view::npos ? dash + 3 : message.find("] ") + 2);
  return message.substr(0, message.find("; last read"));
}

/// The library's parser reports no positions, so this class scans the text in parallel, one token for each event.
class JsonReader final : public Json::json_sax_t {
 public:
  explicit JsonReader(const std::shared_ptr<const Source>& source)
      : source_(source), text_(source->text), places_(source) {}

  JsonParseResult read() {
    Json::sax_parse(text_.data(), text_.data() + text_.size(), static_cast<Json::json_sax_t*>(this));
    return {builder_.take_documents(), syntax_error_};
  }

  bool null() override { return bare_word(); }
  bool boolean(bool /*value*/) override { return bare_word(); }
  bool number_integer(std::int64_t /*value*/) override { return bare_word(); }
  bool number_unsigned(std::uint64_t /*value*/) override { return bare_word(); }
  bool number_float(double /*value*/, const std::string& /*text*/) override { return bare_word(); }
  bool binary(Json::binary_t& /*value*/) override { return false; }
  bool key(std::string& value) override { return string(value); }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::mapping); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::sequence); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool string(std::string& value) override {
    // Without an escape, the text between the quotes is as long as the value.
    const auto start = next_token() + 1;
    auto end = text_.substr(start, value.size()).find('\\') == std::string_view::npos ? start + value.size() : start;
    while (text_[end] != '"') end += text_[end] == '\\' ? 2 : 1;
    builder_.scalar(value, true, take_until(end + 1));
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/, const Json::exception& error) override {
    syntax_error_ = format_input_error(PlaceFinder(source_).advance_to(bytes_read - 1),
                                       fmt::format("not valid JSON: {}", json_error_reason(error.what())));
    return false;
  }

 private:
  std::size_t next_token() {
    static constexpr ByteSet between_tokens(" \t\r\n,:");
    while (between_tokens.has(text_[at_])) ++at_;
    return at_;
  }

  Place take_until(std::size_t end) {
    auto place = places_.advance_to(at_);
    place.width = places_.advance_to(end).column - place.column;
    at_ = end;
    return place;
  }

  bool bare_word() {
    const auto start = next_token();
    const auto end = std::min(text_.find_first_of(" \t\r\n,]}", start), text_.size());
    builder_.scalar(std::string(text_.substr(start, end - start)), false, take_until(end));
    return true;
  }

  bool open(Node::Kind kind) {
    builder_.open(kind, take_until(next_token() + 1));
    return true;
  }

  bool close() {
    at_ = next_token() + 1;
    builder_.close();
    return true;
  }

  std::shared_ptr<const Source> source_;
  std::string_view text_;
  std::size_t at_ = 0;
  PlaceFinder places_;
  DocumentBuilder builder_;
  std::optional<std::string> syntax_error_;
};

}  // namespace

JsonParseResult parse_json_source(const std::shared_ptr<const Source>& source) { return JsonReader(source).read(); }

}  // namespace pinproof
