#include "plugins/data/counts/stated_counts.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/counts/join.hpp"
#include "plugins/data/counts/row_advice.hpp"
#include "plugins/data/counts/running_totals.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

class StatedReader {
 public:
  StatedReader(const Sheet& sheet, CountCells cells, const std::vector<std::string>& ids, const CountOptions& options,
               const LayerCures& cures, const Call& call)
      : sheet_(sheet),
        cells_(std::move(cells)),
        ids_(ids),
        options_(options),
        cures_(cures),
        call_(call),
        symbols_(options.symbols),
        parser_(sheet, symbols_, options.corrections == "earlier" && !is_cumulative()),
        skipped_totals_(ids.size(), kMissing) {
    for (const std::string& title : options.by) by_.push_back(sheet.column(title, "by"));
    for (const std::string& title : options.time) time_.push_back(sheet.column(title, "time"));
    std::vector<bool> taken(sheet.header().size());
    for (const auto* columns : {&cells_.columns, &time_}) {
      for (const std::size_t column : *columns) taken[column] = true;
    }
    for (std::size_t column = 0; column < taken.size(); ++column) {
      if (!taken[column] && column != cells_.key) others_.push_back(column);
    }
  }

  StatedCounts read() {
    std::vector<bool> strays = stray_totals(sheet_, cells_.row_ids);
    if (sheet_.skips_totals()) rows_skipped_ = static_cast<double>(std::ranges::count(strays, true));
    for (std::size_t row = 0; row < strays.size(); ++row) strays[row] = !strays[row] && !cells_.row_ids[row];
    skip_labelled_totals();
    if (sheet_.skips_totals()) skip_totals_in_other_columns();
    read_timeline();
    read_entries();
    count_left_out(strays);
    const RowStructure structure(sheet_, made_.entries, others_);
    if (rows_skipped_ > 0) call_.tally("rows of totals skipped", rows_skipped_);
    find_strata();
    sort_entries(made_.entries, sheet_);
    merge_repeated(structure);
    warn_of_totals(structure);
    warn_of_overlapping_classes();
    if (!options_.cumulative) warn_of_running_totals(structure);
    if (is_cumulative() || options_.corrections == "earlier") {
      const SeriesOfCounts series{made_.entries, *made_.timeline, sheet_, ids_};
      is_cumulative() ? take_differences(series, options_.corrections == "earlier", options_.missing != "error", call_)
                      : take_off_negatives(series, call_);
    }
    return std::move(made_);
  }

 private:
  bool is_cumulative() const { return options_.cumulative.value_or(false); }
  std::string count_title() const { return options_.count.value_or(""); }
  std::size_t id_at(std::size_t row, std::size_t index) const {
    return cells_.column_ids.empty() ? *cells_.row_ids[row] : cells_.column_ids[index];
  }
  std::string describe(const CountEntry& entry) const {
    return fmt::format("{} ({})", excerpt(ids_[entry.region]), sheet_.where(entry.row));
  }

  void skip_total(std::size_t row) {
    for (std::size_t i = 0; i < cells_.columns.size(); ++i) {
      double& sum = skipped_totals_[id_at(row, i)];
      const double count = parser_.plain_count(row, cells_.columns[i]);
      sum = std::fmax(sum, 0) + (count > 0 || sheet_.cell(row, cells_.columns[i]) == "0" ? count : kInfinity);
    }
    cells_.row_ids[row].reset();
    ++rows_skipped_;
  }

  /// Where a region has several rows, one of them may be the total of the others, and would double its count.
  void skip_labelled_totals() {
    std::vector<std::size_t> columns = options_.duplicates == "sum" ? others_ : by_;
    columns.insert(columns.end(), time_.begin(), time_.end());
    const std::size_t splitting = columns.size();
    // A total over all times or classes has none, and its label may be anywhere.
    std::vector<std::size_t> spanned = sheet_.skips_totals() ? by_ : std::vector<std::size_t>();
    spanned.insert(spanned.end(), time_.begin(), time_.end());
    if (!spanned.empty()) columns.insert(columns.end(), others_.begin(), others_.end());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      std::vector<bool> has_parts(ids_.size());
      std::vector<std::size_t> wholes;
      for (std::size_t row = 0; row < sheet_.rows(); ++row) {
        sheet_.pulse(row);
        if (!cells_.row_ids[row]) continue;
        const auto is_empty = [&](std::size_t column) { return sheet_.cell(row, column).empty(); };
        if ((i < splitting || std::ranges::any_of(spanned, is_empty)) && is_whole_label(sheet_.cell(row, columns[i]))) {
          wholes.push_back(row);
        } else {
          has_parts[*cells_.row_ids[row]] = true;
        }
      }
      for (const std::size_t row : wholes) {
        const std::string reason = fmt::format("its '{}' is '{}'", excerpt(sheet_.header()[columns[i]]),
                                               excerpt(sheet_.cell(row, columns[i])));
        if (has_parts[*cells_.row_ids[row]] && sheet_.skips_total(row, reason)) skip_total(row);
      }
    }
  }

  /// Such a label may mean something else, so the counts must bear it out.
  void skip_totals_in_other_columns() {
    std::vector<CountEntry> sums;
    for (std::uint32_t row = 0; row < sheet_.rows(); ++row) {
      if (!cells_.row_ids[row]) continue;
      Interval sum{0, 0};
      for (const std::size_t column : cells_.columns) {
        const double count = parser_.plain_count(row, column);
        sum = {sum.least + count, sum.most + (count > 0 || sheet_.cell(row, column) == "0" ? count : kInfinity)};
      }
      sums.push_back({static_cast<std::uint32_t>(*cells_.row_ids[row]), 0, 0, row, sum});
    }
    for (const TotalClass& total : RowStructure(sheet_, sums, others_).total_classes()) {
      for (std::size_t row = 0; row < sheet_.rows() && total.labelled; ++row) {
        if (cells_.row_ids[row] && sheet_.cell(row, total.column) == total.value) skip_total(row);
      }
    }
  }

  void read_timeline() {
    if (!time_.empty()) {
      std::vector<bool> chosen;
      for (const std::optional<std::size_t>& id : cells_.row_ids) chosen.push_back(id.has_value());
      times_ = time_texts(sheet_, time_, chosen, options_.period);
    } else if (cells_.column_times) {
      times_ = *cells_.column_times;
    }
    if (options_.has_time()) made_.timeline = make_timeline(times_, options_, sheet_.name(), call_);
  }

  void read_entries() {
    require_at_most(static_cast<double>(sheet_.rows() * cells_.columns.size()), kMostCounts, sheet_.name(), "counts",
                    "Keep fewer rows with `where`.");
    for (std::size_t row = 0; row < sheet_.rows(); ++row) {
      for (std::size_t i = 0; i < cells_.columns.size() && cells_.row_ids[row]; ++i) {
        sheet_.pulse(made_.entries.size());
        const std::size_t id = id_at(row, i);
        const std::size_t text = time_.empty() ? i : static_cast<std::size_t>(times_.of_row[row]);
        const std::uint32_t step = made_.timeline ? made_.timeline->step_of_text[text] : 0;
        // Totals before and after a period bear on it.
        const bool needed = !made_.timeline || made_.timeline->period_of_step[step] >= 0 || is_cumulative() ||
                            options_.corrections == "earlier";
        made_.entries.push_back(
            {static_cast<std::uint32_t>(id), 0, step, static_cast<std::uint32_t>(row),
             needed ? parser_.count(row, cells_.columns[i], ids_[id]) : Interval{kMissing, kMissing}});
      }
    }
    parser_.account(call_);
  }

  /// A row at a time that no region has counts only if all times are kept.
  void count_left_out(const std::vector<bool>& strays) {
    std::unordered_map<std::string_view, std::uint32_t> steps;
    for (std::size_t i = 0; i < times_.texts.size(); ++i) steps[times_.texts[i]] = made_.timeline->step_of_text[i];
    const TimeTexts own = time_.empty() ? times_ : time_texts(sheet_, time_, strays, options_.period);
    std::map<std::string_view, std::map<std::uint32_t, double>> series;
    for (std::size_t row = 0; row < sheet_.rows(); ++row) {
      for (std::size_t i = 0; i < cells_.columns.size() && strays[row]; ++i) {
        const double count = parser_.plain_count(row, cells_.columns[i]);
        const auto step = made_.timeline
                              ? steps.find(own.texts[time_.empty() ? i : static_cast<std::size_t>(own.of_row[row])])
                              : steps.end();
        if (step != steps.end()) series[sheet_.cell(row, cells_.key.value_or(0))][step->second] += count;
        if (step == steps.end() && options_.during.empty() && !is_cumulative()) made_.left_out += count;
      }
    }
    for (const auto& [key, counts] : series) {
      double sum = 0;
      double before = 0;
      for (const auto& [step, count] : counts) {
        if (made_.timeline->period_of_step[step] >= 0) sum += count - before;
        if (is_cumulative()) before = count;
      }
      made_.left_out += std::max(0.0, sum);
    }
  }

  /// Numbers the combinations of the `by` columns in an order that does not depend on that of the rows.
  void find_strata() {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < sheet_.rows(); ++row) {
      if (cells_.row_ids[row]) rows.push_back(row);
    }
    // As the points will carry them, so that 1 and 1.0 are one mark.
    ColumnSet marks;
    for (const std::size_t column : by_) sheet_.add_column(marks, "", column, rows, ColumnUse::kClasses);
    using Label = std::vector<std::pair<double, std::string_view>>;
    std::map<Label, std::vector<std::size_t>> rows_of;
    Label label;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      sheet_.pulse(i);
      label.clear();
      for (const Column& mark : marks.view()) {
        if (is_missing(mark, i)) {
          label.emplace_back(kInfinity, "");
        } else if (mark.is_text) {
          const std::string_view text = mark.labels[mark.codes[i]];
          label.emplace_back(parse_number(text, '.').value_or(kInfinity), text);
        } else {
          label.emplace_back(mark.numbers[i], "");
        }
      }
      rows_of[label].push_back(rows[i]);
    }
    std::vector<std::uint32_t> strata(sheet_.rows());
    for (const auto& [stratum, members] : rows_of) {
      for (const std::size_t row : members) strata[row] = static_cast<std::uint32_t>(made_.stratum_rows.size());
      made_.stratum_rows.push_back(members[0]);
    }
    if (made_.stratum_rows.empty()) made_.stratum_rows.push_back(SIZE_MAX);
    for (CountEntry& entry : made_.entries) entry.stratum = strata[entry.row];
  }

  Error repeated(const CountEntry& first, const CountEntry& second, bool same, const RowStructure& structure) const {
    const std::string when = made_.timeline ? " at " + made_.timeline->step_names[first.time] : "";
    const std::string cause = fmt::format("{} has several {}counts for '{}'{}: ", sheet_.name(),
                                          same ? "" : "different ", excerpt(ids_[first.region]), when);
    if (first.row == second.row) {
      return bad_input("duplicates", cause + "two columns in " + sheet_.where(first.row),
                       R"(Delete one. If they are parts of the count, set duplicates = "sum".)");
    }
    std::string cure = cures_.for_repeats(first.region);
    if (!cure.empty()) cure = "Separate features have this id too. " + cure;
    const std::string_view key = sheet_.cell(first.row, cells_.key.value_or(0));
    const std::string_view other_key = sheet_.cell(second.row, cells_.key.value_or(0));
    if (cure.empty() && cells_.key && !KeyIndex({std::string(key)}).find(other_key)) {
      cure = fmt::format(
          "Their keys differ: '{}' and '{}'. If one holds the other, or is another place, leave it out with "
          "`where`. Only if they are separate parts of this region, set duplicates = \"sum\".",
          excerpt(key), excerpt(other_key));
    }
    if (cure.empty()) cure = cure_for_repeats(sheet_, structure, by_, count_title(), made_.timeline.has_value());
    return bad_input("duplicates", cause + sheet_.where(first.row) + " and " + sheet_.where(second.row), cure);
  }

  void merge_repeated(const RowStructure& structure) {
    if (is_cumulative() && options_.duplicates == "sum")
      require_all_parts({made_.entries, *made_.timeline, sheet_, ids_});
    std::size_t kept = 0;
    for (const CountEntry& entry : made_.entries) {
      if (kept == 0 || !made_.entries[kept - 1].in_cell_of(entry)) {
        made_.entries[kept++] = entry;
        continue;
      }
      CountEntry& first = made_.entries[kept - 1];
      const bool same = (first.count.least == entry.count.least && first.count.most == entry.count.most) ||
                        (std::isnan(first.count.least) && std::isnan(entry.count.least));
      if (options_.duplicates == "error" || (options_.duplicates == "same" && !same))
        throw repeated(first, entry, same, structure);
      if (options_.duplicates == "same") continue;
      first.count = filled_sum(first.count, entry.count, options_);
    }
    made_.entries.resize(kept);
  }

  void warn_of_totals(const RowStructure& structure) const {
    if (options_.duplicates == "same" && by_.empty()) return;
    std::vector<TotalClass> totals = structure.total_classes();
    if (totals.empty() && !time_.empty() && !is_cumulative()) {
      // Among few periods, one may well have as many cases as the rest.
      totals = structure.across_times(time_).total_classes();
      std::erase_if(totals,
                    [&](const TotalClass& total) { return !total.labelled && made_.timeline->steps.size() < 5; });
    }
    for (const TotalClass& total : totals) {
      call_.warn("count",
                 fmt::format("{}: the rows whose '{}' is '{}' hold the sum of the others, or nearly, as for {}\n"
                             "If they are totals, every case is counted twice. {}",
                             sheet_.name(), excerpt(sheet_.header()[total.column]), excerpt(total.value),
                             describe(total.example), cure_for_total(sheet_, total)));
    }
    if (const std::optional<ClassOverlap> overlap = structure.overlapping_classes()) {
      call_.warn("count",
                 sheet_.name() + ": some cases seem to be counted twice\n" + cure_for_overlap(sheet_, *overlap));
    } else if (const std::optional<CountEntry> total = totals.empty() ? structure.unmarked_total() : std::nullopt) {
      call_.warn("count", fmt::format("{}: in every region, one count is the sum of the others, as for {}\n"
                                      "If those rows are totals, delete them: they count every case twice.",
                                      sheet_.name(), describe(*total)));
    }
  }

  /// As "under 65" overlaps "60 to 64".
  void warn_of_overlapping_classes() const {
    std::vector<double> sums(ids_.size());
    for (const CountEntry& entry : made_.entries) sums[entry.region] += std::fmax(entry.count.least, 0);
    std::vector<std::size_t> above;
    std::size_t compared = 0;
    for (std::size_t id = 0; id < ids_.size() && !is_cumulative(); ++id) {
      compared += std::isfinite(skipped_totals_[id]) ? 1U : 0U;
      if (sums[id] > 1.05 * skipped_totals_[id] + 2) above.push_back(id);
    }
    if (2 * above.size() <= compared) return;
    call_.warn("totals",
               fmt::format("{}: the rows of '{}' add up to {}, but its skipped totals only to {}\n"
                           "Some classes may hold others, and count cases twice. Choose among them with `where`.",
                           sheet_.name(), excerpt(ids_[above[0]]), readable(sums[above[0]]),
                           readable(skipped_totals_[above[0]])));
  }

  void warn_of_running_totals(const RowStructure& structure) const {
    if (options_.duplicates == "same" && by_.empty() && !made_.timeline) return;
    if (names_moving_totals(count_title()) && (made_.timeline || structure.repeats())) {
      call_.warn("count",
                 fmt::format("{}: '{}' sounds like a total over several periods, which counts each case in all "
                             "of them\nTake the counts of single periods. If these are, set cumulative = false.",
                             sheet_.name(), excerpt(count_title())));
    }
    const std::optional<TimeColumns> time = made_.timeline ? std::nullopt : structure.time_columns(count_title());
    if (!(time ? time->running_totals
               : made_.timeline && structure.rises_with_time(made_.timeline->steps, count_title())))
      return;
    call_.warn(
        "count",
        fmt::format("{}: cases may be counted many times over\n{} If they are not, set cumulative = false.",
                    sheet_.name(), cure_for_running_totals(sheet_, time ? time->columns : std::vector<std::size_t>())));
  }

  const Sheet& sheet_;
  CountCells cells_;
  const std::vector<std::string>& ids_;
  const CountOptions& options_;
  const LayerCures& cures_;
  Call call_;
  Symbols symbols_;
  CountParser parser_;
  std::vector<std::size_t> by_;
  std::vector<std::size_t> time_;
  std::vector<std::size_t> others_;     // the columns that hold no counts, keys or times
  std::vector<double> skipped_totals_;  // for each id; NaN if it has none, and infinite if one is no number
  double rows_skipped_ = 0;
  TimeTexts times_;
  StatedCounts made_;
};

}  // namespace

StatedCounts read_stated_counts(const Sheet& sheet, CountCells cells, const std::vector<std::string>& ids,
                                const CountOptions& options, const LayerCures& cures, const Call& call) {
  return StatedReader(sheet, std::move(cells), ids, options, cures, call).read();
}

Interval filled(Interval count, const CountOptions& options) {
  if (!std::isnan(count.least) || options.missing == "error") return count;
  return {0, options.missing == "zero" ? 0 : kInfinity};
}

Interval filled_sum(Interval a, Interval b, const CountOptions& options) {
  a = filled(a, options);
  b = filled(b, options);
  return {a.least + b.least, a.most + b.most};
}

void sort_entries(std::vector<CountEntry>& entries, const Sheet& sheet) {
  std::size_t compared = 0;
  const auto before = [&](const CountEntry& a, const CountEntry& b) {
    sheet.pulse(++compared);
    return std::tie(a.region, a.stratum, a.time) < std::tie(b.region, b.stratum, b.time);
  };
  if (!std::is_sorted(entries.begin(), entries.end(), before)) std::stable_sort(entries.begin(), entries.end(), before);
}

}  // namespace stipple
