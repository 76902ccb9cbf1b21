#include "framework/runtime/digest.hpp"

// OpenSSL's older interface to SHA-256 needs none of its start-up, and links in little else.
#define OPENSSL_API_COMPAT 10101
#include <fmt/core.h>
#include <openssl/sha.h>
#include <xxhash.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <set>

namespace stipple::host {

namespace fs = std::filesystem;

Digest digest_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

Digest combined(const Digest& first, const Digest& second) {
  const std::array both{first, second};
  return digest_of({reinterpret_cast<const char*>(both.data()), sizeof both});
}

Digest digest_of_file(const std::string& path) {
  constexpr std::uintmax_t kMostBytes = 256U << 20U;
  std::error_code unreadable;  // whoever reads the file will say so
  Digest digest;
  if (fs::is_directory(path, unreadable)) {
    std::set<fs::path> files;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path, unreadable)) {
      if (entry.is_regular_file(unreadable)) files.insert(entry.path());
    }
    for (const fs::path& file : files) {
      digest = combined(digest, combined(digest_of(file.lexically_relative(path).string()), digest_of_file(file)));
    }
    return digest;
  }
  const std::uintmax_t size = fs::file_size(path, unreadable);
  if (unreadable) return digest;
  if (size > kMostBytes) {
    return {size, static_cast<std::uint64_t>(fs::last_write_time(path, unreadable).time_since_epoch().count())};
  }
  std::ifstream file(path, std::ios::binary);
  for (std::string block(1U << 16U, '\0'); file;) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    digest = combined(digest, digest_of({block.data(), static_cast<std::size_t>(file.gcount())}));
  }
  return digest;
}

std::optional<std::string> sha256_of(const std::string& path) {
  SHA256_CTX context{};
  bool good = SHA256_Init(&context) == 1;
  std::ifstream file(path, std::ios::binary);
  for (std::string block(1U << 18U, '\0'); file && good;) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    good = SHA256_Update(&context, block.data(), static_cast<std::size_t>(file.gcount())) == 1;
  }
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (!good || !file.eof() || SHA256_Final(digest.data(), &context) != 1) return std::nullopt;
  std::string hex;
  for (const unsigned char byte : digest) hex += fmt::format("{:02x}", byte);
  return hex;
}

}  // namespace stipple::host
