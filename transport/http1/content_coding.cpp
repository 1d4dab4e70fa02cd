#include "transport/http1/content_coding.hpp"

#include <array>
#include <cstdint>
#include <memory>
#include <new>

#include <brotli/decode.h>
#include <zlib.h>

namespace pinproof::transport {
namespace {

using DecodedPiece = std::array<char, std::size_t{16} << 10U>;

// Each decoder returns whether the input was exactly one valid stream, and stops once the output is over the limit.

bool decode_with_zlib(std::string& input, std::string& output) {
  constexpr int gzip_or_zlib_header = 32;
  constexpr std::string_view gzip_magic = "\x1F\x8B";
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + gzip_or_zlib_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
  DecodedPiece piece{};
  int status = Z_OK;
  while (status == Z_OK && output.size() <= max_body_size) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    status = inflate(&stream, Z_NO_FLUSH);
    output.append(piece.data(), piece.size() - stream.avail_out);
    // A gzip file may have several members (RFC 1952, 2.2).
    const auto unread = std::string_view(input).substr(input.size() - stream.avail_in);
    if (status == Z_STREAM_END && input.starts_with(gzip_magic) && unread.starts_with(gzip_magic)) {
      status = inflateReset(&stream);
    }
  }
  return status == Z_STREAM_END && stream.avail_in == 0;
}

bool decode_with_brotli(std::string_view input, std::string& output) {
  const std::unique_ptr<BrotliDecoderState, void (*)(BrotliDecoderState*)> decoder(
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance);
  if (!decoder) throw std::bad_alloc();
  const auto* next_in = reinterpret_cast<const std::uint8_t*>(input.data());
  auto unread = input.size();
  DecodedPiece piece{};
  auto status = BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT;
  while (status == BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT && output.size() <= max_body_size) {
    auto* next_out = reinterpret_cast<std::uint8_t*>(piece.data());
    auto buffer = piece.size();
    status = BrotliDecoderDecompressStream(decoder.get(), &unread, &next_in, &buffer, &next_out, nullptr);
    output.append(piece.data(), piece.size() - buffer);
  }
  return status == BROTLI_DECODER_RESULT_SUCCESS && unread == 0;
}

}  // namespace

std::optional<Rejection> decompress(std::string_view coding, std::string& body) {
  std::string decoded;
  const bool is_valid = coding == "br" ? decode_with_brotli(body, decoded) : decode_with_zlib(body, decoded);
  if (decoded.size() > max_body_size) return oversized_body();
  if (!is_valid) return undecodable_body();
  body = std::move(decoded);
  return std::nullopt;
}

}  // namespace pinproof::transport
