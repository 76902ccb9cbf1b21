#include <fmt/core.h>

#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/confine.hpp"

namespace stipple {
namespace {

struct Merge {
  static constexpr auto name = "points.merge";
  static constexpr auto summary = "Joins patterns into one, marked by the step that each point came from.";
  static constexpr auto manual = R"(
The result lies on the domain of the first pattern. A mark that only some patterns have is empty for the others.
If all have times, the result was observed whenever any of them was.)";

  struct Options : ConfineOptions {
    std::vector<Named<Points>> points;
    std::string mark;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The patterns.").required();
      list.add("mark", &Options::mark, "The name of the new mark.").fallback("type");
      list.include<ConfineOptions>();
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "All the points."); }

  static Value run(const Options& options, const Call& call) {
    const Domain domain = options.points[0].value.domain();
    Pattern pattern = Pattern::on(domain);
    pattern.simulated = false;
    std::vector<std::string> types;
    std::vector<std::string> titles;
    std::vector<std::vector<std::size_t>> kept;
    for (const Named<Points>& input : options.points) {
      Coordinates points = input.value.in(pattern.frame);
      const auto describe = [&](std::size_t i) { return fmt::format("number {} of '{}'", i + 1, input.name); };
      kept.push_back(confine(points, domain, options, {describe}, call));
      for (const std::size_t i : kept.back()) pattern.push_back(points[i]);
      types.resize(pattern.size(), input.name);
      pattern.simulated = pattern.simulated || input.value.simulated();
      for (const std::string& title : input.value.marks().names()) {
        if (std::count(titles.begin(), titles.end(), title) == 0) titles.push_back(title);
      }
    }
    if (options.mark == "x" || options.mark == "y" || std::count(titles.begin(), titles.end(), options.mark) > 0) {
      throw bad_input("mark", fmt::format("the points have a column '{}' already", options.mark),
                      "Set `mark` to another name.");
    }
    for (const std::string& title : titles) add_mark(title, options, kept, pattern.marks);
    pattern.marks.texts(options.mark, types);
    std::optional<TimeSpan> span = common_span(options, call);
    if (!span) return make_points(std::move(pattern));
    std::vector<double> times;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      const std::vector<double> more = ColumnSet::gather(Times(options.points[i].value).all().data(), kept[i]);
      times.insert(times.end(), more.begin(), more.end());
    }
    return make_timed_points(std::move(pattern), std::move(*span), std::move(times));
  }

  /// From the earliest start to the latest end. What no pattern observed in between is a gap.
  static std::optional<TimeSpan> common_span(const Options& options, const Call& call) {
    std::vector<TimeSpan> spans;
    for (const Named<Points>& input : options.points) {
      if (input.value.offers(Times::id)) spans.push_back(Times(input.value).span());
    }
    if (spans.empty()) return std::nullopt;
    const auto is_alike = [&](const TimeSpan& span) { return span.has_dates() == spans[0].has_dates(); };
    if (spans.size() < options.points.size() || !std::all_of(spans.begin(), spans.end(), is_alike)) {
      call.warn("points",
                "the patterns do not all have times of one kind, so `time` is only a mark of the result\n"
                "To count it by period, give every pattern dates, or every pattern plain numbers.");
      return std::nullopt;
    }
    TimeSpan merged = {spans[0].form, spans[0].whole};
    std::vector<Period> observed;
    for (const TimeSpan& span : spans) {
      merged.form = std::max(merged.form, span.form);
      merged.whole = {std::min(merged.whole.start, span.whole.start), std::max(merged.whole.end, span.whole.end)};
      observed.push_back(span.whole);
      for (const Period& gap : span.gaps) observed.push_back({gap.end, std::exchange(observed.back().end, gap.start)});
    }
    observed.push_back({merged.whole.end, merged.whole.end});
    std::ranges::sort(observed, {}, &Period::start);
    double reached = merged.whole.start;
    for (const Period& period : observed) {
      if (period.start > reached) merged.gaps.push_back({reached, period.start});
      reached = std::max(reached, period.end);
    }
    return merged;
  }

  static void add_mark(const std::string& title, const Options& options,
                       const std::vector<std::vector<std::size_t>>& kept, ColumnSet& marks) {
    const bool text = std::any_of(options.points.begin(), options.points.end(), [&](const Named<Points>& input) {
      const Column* column = input.value.marks().find(title);
      return column != nullptr && column->is_text;
    });
    std::vector<std::string> texts;
    std::vector<double> numbers;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      const Column* column = options.points[i].value.marks().find(title);
      for (const std::size_t row : kept[i]) {
        if (text) {
          texts.push_back(column == nullptr ? "" : cell_text(*column, row));
        } else {
          numbers.push_back(column == nullptr ? kMissing : column->numbers[row]);
        }
      }
    }
    text ? marks.texts(title, texts) : marks.numbers(title, std::move(numbers));
  }
};

const Register<Merge> registered;

}  // namespace
}  // namespace stipple
