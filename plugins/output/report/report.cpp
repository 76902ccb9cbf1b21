#include <stipple/kit/files/output_file.hpp>
#include <stipple/wrapper/sink.hpp>

#include "plugins/output/report/facts.hpp"
#include "plugins/output/report/map_cells.hpp"
#include "plugins/output/report/map_set.hpp"
#include "plugins/output/report/page.hpp"
#include "plugins/output/report/table_summary.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMapBytes = 2000000;  // past this, each result gets only its first map

class Report {
 public:
  static constexpr auto name = "record.report";
  static constexpr auto summary = "Writes `report.html`, the results of a run in words and pictures.";
  static constexpr auto manual = R"(
It is one file that works offline. It leads with the results and any warnings, and ends with a methods paragraph and
references. It maps up to 24 cells of each step, with at most 5,000 points each, and says when they are a sample. Tables
are drawn as their mean and standard deviation over the repeats. It shows observed points as well as simulated ones, so
share it as carefully as the data.)";
  static constexpr std::uint32_t role = STIPPLE_RECORDER;
  static constexpr const char* files[] = {"report.html", nullptr};
  static constexpr const char* accepts[] = {nullptr};

  Report(const Call& /*call*/, std::string path, std::span<const Series> series) : path_(std::move(path)) {
    for (const Series& each : series) kept_.push_back({each, {}, MapCells(each), {}});
  }

  void append(std::size_t index, std::size_t cell, const Value& value) {
    Kept& kept = kept_[index];
    kept.facts.add(value);
    if (MapSubject::fits(value)) {
      kept.map_cells.offer(cell, value);
    } else if (value.offers(Table::id)) {
      if (!kept.table_summary) kept.table_summary.emplace(kept.series);
      kept.table_summary->add(cell, value);
    }
  }

  void commit(const char* record) {
    Json data{{"run", Json::parse(record)}, {"results", Json::array()}};
    for (const char* list : {"inputs", "outputs"}) {
      for (Json& file : data["run"][list]) file = Json{{"path", file["path"]}};
    }
    for (const char* list : {"records", "earlier_outputs"}) data["run"].erase(list);
    for (const Kept& kept : kept_) data["results"].push_back(describe(kept));
    MapSet map_set;
    // Every first map comes before any second, and fields after the ground that they are drawn on.
    for (std::size_t rank = 0; rank < MapCells::kMostMaps; ++rank) {
      for (const bool fields : {false, true}) {
        for (std::size_t index = 0; index < kept_.size(); ++index) {
          if (rank >= kept_[index].map_cells.size() || (rank > 0 && map_set.size() >= kMapBytes)) continue;
          const MapSubject& subject = kept_[index].map_cells.ranked(rank);
          Json map = subject.ground.offers(Field::id) == fields ? map_set.draw(subject) : nullptr;
          if (map.is_null()) continue;
          map["at"] = Json::array();
          for (const stipple_coordinate& at : coordinates_of(kept_[index].series, subject.cell))
            map["at"].push_back(at.label);
          data["results"][index]["maps"].push_back(std::move(map));
        }
      }
    }
    data["sheets"] = map_set.sheets();
    write(data);
  }

 private:
  struct Kept {
    Series series;
    Facts facts;
    MapCells map_cells;
    std::optional<TableSummary> table_summary;
  };

  static Json describe(const Kept& kept) {
    Json json = kept.facts.to_json();
    json["step"] = kept.series.step;
    json["result"] = kept.series.result;
    for (const char* list : {"axes", "sweeps", "maps"}) json[list] = Json::array();
    for (const stipple_axis& axis : axes_of(kept.series)) {
      json["axes"].push_back(axis.name);
      if (!axis.is_repeat) json["sweeps"].push_back(axis.name);
    }
    if (kept.table_summary) json["table"] = kept.table_summary->to_json();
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
  std::vector<Kept> kept_;
};

const Register<SinkComponent<Report>> registered;

}  // namespace
}  // namespace stipple
