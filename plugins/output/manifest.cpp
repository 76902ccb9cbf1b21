#include <nlohmann/json.hpp>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/wrapper/sink.hpp>

namespace stipple {
namespace {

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

  Manifest(const Call& /*call*/, std::string path, std::span<const Series> /*series*/) : path_(std::move(path)) {}

  void append(std::size_t /*series*/, std::size_t /*cell*/, const Value& /*value*/) {}

  void commit(const char* record) const {
    auto json = nlohmann::ordered_json::parse(record);
    for (const char* list : {"inputs", "outputs", "records"}) {
      for (auto& entry : json[list]) entry.erase("location");
    }
    OutputFile file(path_);
    file.write(json.dump(2) + "\n");
    file.close();
  }

 private:
  std::string path_;
};

const Register<SinkComponent<Manifest>> registered;

}  // namespace
}  // namespace stipple
