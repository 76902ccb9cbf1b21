// OpenSSL's older interface to SHA-256 needs none of its start-up, and links in little else.
#define OPENSSL_API_COMPAT 10101
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <openssl/sha.h>

#include <fstream>

#include <stipple/wrapper/sink.hpp>

#include "plugins/output/file.hpp"

namespace stipple {
namespace {

std::string sha256_of(const std::string& path, const Call& call) {
  SHA256_CTX context{};
  bool good = SHA256_Init(&context) == 1;
  std::ifstream file(path, std::ios::binary);
  for (std::string block(1U << 18U, '\0'); file && good; call.progress(0)) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    good = SHA256_Update(&context, block.data(), static_cast<std::size_t>(file.gcount())) == 1;
  }
  std::array<unsigned char, 32> digest{};
  if (!good || !file.eof() || SHA256_Final(digest.data(), &context) != 1) {
    throw failure(path + " could not be read again to be hashed");
  }
  std::string hex;
  for (const unsigned char byte : digest) hex += fmt::format("{:02x}", byte);
  return hex;
}

class Manifest {
 public:
  static constexpr auto name = "record.manifest";
  static constexpr auto summary = "Writes `run.json`, the account of every run.";
  static constexpr auto manual = R"(
It holds the version, the seed, the pipeline with its defaults filled in, the SHA-256 of each input and saved file, the
plugins' versions, each step's time and tallies, and the warnings.)";
  static constexpr std::uint32_t role = STIPPLE_RECORDER;
  static constexpr const char* files[] = {"run.json", nullptr};
  static constexpr const char* accepts[] = {nullptr};

  Manifest(const Call& call, std::string path, std::span<const Series> /*series*/)
      : call_(call), path_(std::move(path)) {}

  void append(std::size_t /*series*/, std::size_t /*cell*/, const Value& /*value*/) {}

  void commit(const char* record) const {
    auto json = nlohmann::ordered_json::parse(record);
    for (const char* list : {"inputs", "outputs"}) {
      for (auto& entry : json[list]) {
        entry["sha256"] = sha256_of(entry["location"], call_);
        entry.erase("location");
      }
    }
    OutputFile file(path_);
    file.write(json.dump(2) + "\n");
    file.close();
  }

 private:
  Call call_;
  std::string path_;
};

const Register<SinkComponent<Manifest>> registered;

}  // namespace
}  // namespace stipple
