#include <chrono>
#include <memory>
#include <string>

#include <curl/curl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <pinproof/mock_server.hpp>

namespace {

using testing::ElementsAre;
using testing::StartsWith;

/// Replace this function with the client that you are testing. It sends no version, and returns the HTTP status.
long get(const std::string& url, const std::string& key) {
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl(curl_easy_init(), curl_easy_cleanup);
  const curl_write_callback discard = [](char*, std::size_t, std::size_t size, void*) { return size; };
  curl_easy_setopt(curl.get(), CURLOPT_URL, url.c_str());
  curl_easy_setopt(curl.get(), CURLOPT_PROXY, "");
  curl_easy_setopt(curl.get(), CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
  curl_easy_setopt(curl.get(), CURLOPT_XOAUTH2_BEARER, key.c_str());
  curl_easy_setopt(curl.get(), CURLOPT_WRITEFUNCTION, discard);
  long status = 0;
  if (curl_easy_perform(curl.get()) == CURLE_OK) curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &status);
  return status;
}

TEST(Client, LosesARouteAtItsSunset) {
  pinproof::MockServer mock("layers");
  mock.set_clock("2026-07-31T23:59:59Z");
  EXPECT_EQ(get(mock.url() + "/v1/drafts", mock.key()), 200);
  mock.advance_clock(std::chrono::seconds(1));
  EXPECT_EQ(get(mock.url() + "/v1/drafts", mock.key()), 410);
}

TEST(Client, MeetsARateLimit) {
  pinproof::MockServer mock("layers");
  mock.control("POST", "/disruptions", R"({"status": 429, "retry_after": 2})");
  EXPECT_EQ(get(mock.url() + "/v1/whoami", mock.key()), 429);
  EXPECT_EQ(get(mock.url() + "/v1/whoami", mock.key()), 200);
}

TEST(Client, IsServedByItsKeysPinAndToldSo) {
  const pinproof::MockServer mock("nevermined");
  EXPECT_EQ(get(mock.url() + "/api/v1/x402/permissions", mock.key("floor")), 200);

  const auto request = mock.journal().at(0);
  EXPECT_EQ(request.key, "floor");
  EXPECT_EQ(request.sent_version, "");
  EXPECT_EQ(request.version, "1.0");
  EXPECT_EQ(request.status, 200);
  EXPECT_THAT(mock.client_failures(), ElementsAre(StartsWith("client/sends-version")));
}

}  // namespace
