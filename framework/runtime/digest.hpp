// Hashes that tell whether two things are the same.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace stipple::host {

/// It guards against accidents, not against forgery.
struct Digest {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  bool operator==(const Digest&) const = default;
  struct Hash {
    std::size_t operator()(const Digest& digest) const { return digest.low; }
  };
};

Digest digest_of(std::string_view bytes);
/// Depends on the order of the two.
Digest combined(const Digest& first, const Digest& second);
/// Of its content, or of all the files in a folder. A file past 256 MB is known by its size and time instead.
Digest digest_of_file(const std::string& path);

/// In hexadecimal, as the records of a run give it. Nothing if the file cannot be read.
std::optional<std::string> sha256_of(const std::string& path);

}  // namespace stipple::host
