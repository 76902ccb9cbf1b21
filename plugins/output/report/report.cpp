#include <stipple/wrapper/sink.hpp>

#include "plugins/output/file.hpp"
#include "plugins/output/report/atlas.hpp"
#include "plugins/output/report/digest.hpp"
#include "plugins/output/report/page.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostRepeatsMapped = 5;
constexpr std::size_t kMostMapsOfAStep = 16;
constexpr std::size_t kMapBytes = 2500000;  // past this, each step gets only its first map

class Report {
 public:
  static constexpr auto name = "record.report";
  static constexpr auto summary = "Writes `report.html`, a picture of every step of a run.";
  static constexpr auto manual = R"(
It is one file that works offline. It maps a few cells of each step, with at most 5,000 points each, and says when they
are a sample. Tables are drawn as their mean and standard deviation over the repeats. It shows observed points as well
as simulated ones, so share it as carefully as the data.)";
  static constexpr std::uint32_t role = STIPPLE_RECORDER;
  static constexpr const char* files[] = {"report.html", nullptr};
  static constexpr const char* accepts[] = {nullptr};

  Report(const Call& /*call*/, std::string path, std::span<const Series> series)
      : path_(std::move(path)), series_(series), kept_(series.size()) {}

  void append(std::size_t index, std::size_t cell, const Value& value) {
    Kept& kept = kept_[index];
    ++kept.cells;
    if (MapSubject::fits(value)) {
      if (kept.maps.size() < kMostMapsOfAStep && is_mapped(series_[index], cell))
        kept.maps.emplace_back(label(series_[index], cell), value);
    } else if (value.offers(Table::id)) {
      if (!kept.digest) kept.digest.emplace(series_[index]);
      kept.digest->add(cell, value);
    }
  }

  void commit(const char* record) {
    Json data{{"run", Json::parse(record)}, {"results", Json::array()}};
    for (const char* list : {"inputs", "outputs"}) {
      for (Json& file : data["run"][list]) file.erase("location");
    }
    for (std::size_t index = 0; index < series_.size(); ++index) data["results"].push_back(describe(index));
    Atlas atlas;
    // Every first map comes before any second, and fields after the ground that they are drawn on.
    for (std::size_t rank = 0; rank < kMostMapsOfAStep; ++rank) {
      for (const bool fields : {false, true}) {
        for (std::size_t index = 0; index < kept_.size(); ++index) {
          const std::vector<MapSubject>& maps = kept_[index].maps;
          if (rank >= maps.size() || maps[rank].ground.offers(Field::id) != fields) continue;
          Json map = rank == 0 || atlas.size() < kMapBytes ? atlas.draw(maps[rank]) : nullptr;
          if (!map.is_null()) data["results"][index]["maps"].push_back(std::move(map));
        }
      }
    }
    data["sheets"] = atlas.sheets();
    write(data);
  }

 private:
  struct Kept {
    std::size_t cells = 0;
    std::vector<MapSubject> maps;
    std::optional<Digest> digest;
  };

  /// With sweeps, the first repeat of each value; without, the first few repeats.
  static bool is_mapped(const Series& series, std::size_t cell) {
    const auto axes = axes_of(series);
    if (std::all_of(axes.begin(), axes.end(), [](const stipple_axis& axis) { return axis.is_repeat; })) {
      return cell < kMostRepeatsMapped;
    }
    for (auto axis = axes.rbegin(); axis != axes.rend(); cell /= axis++->size) {
      if (axis->is_repeat && cell % axis->size != 0) return false;
    }
    return true;
  }

  static std::string label(const Series& series, std::size_t cell) {
    std::string text;
    for (const stipple_coordinate& at : coordinates_of(series, cell)) {
      text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", at.axis, at.label);
    }
    return text;
  }

  Json describe(std::size_t index) const {
    const Series& series = series_[index];
    Json json{
        {"step", series.step}, {"result", series.result}, {"cells", kept_[index].cells}, {"sweeps", Json::array()}};
    std::size_t repeats = 1;
    for (const stipple_axis& axis : axes_of(series))
      axis.is_repeat ? void(repeats *= axis.size) : json["sweeps"].push_back(axis.name);
    json["repeats"] = std::min(repeats, kept_[index].cells);
    json["all_cells"] = cell_count(series);
    if (kept_[index].digest) json["table"] = kept_[index].digest->to_json();
    return json;
  }

  void write(const Json& data) const {
    // Users' text reaches the page only as JSON, and with no '<' it cannot end the element that holds it.
    std::string safe;
    for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
      c == '<' ? safe += "\\u003c" : safe += c;
    constexpr std::string_view kMark = "/*DATA*/";
    const std::string_view page = report_page();
    const std::size_t at = page.find(kMark);
    OutputFile file(path_);
    for (const std::string_view part : {page.substr(0, at), std::string_view(safe), page.substr(at + kMark.size())})
      file.write(part);
    file.close();
  }

  std::string path_;
  std::span<const Series> series_;
  std::vector<Kept> kept_;
};

const Register<SinkComponent<Report>> registered;

}  // namespace
}  // namespace stipple
