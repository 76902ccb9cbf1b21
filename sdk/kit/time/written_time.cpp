#include <algorithm>
#include <string>
#include <vector>

#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/calendar.hpp>
#include <stipple/kit/time/written_time.hpp>

namespace stipple {
namespace {

using Form = WrittenTime::Form;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; }

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string_view take_while(std::string_view& text, bool (*test)(char)) {
  const std::string_view taken(text.begin(), std::find_if_not(text.begin(), text.end(), test));
  text.remove_prefix(taken.size());
  return taken;
}

int value_of(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

/// Of "17:00", "5:00:00.25 pm" or "17:00:00+01:00".
std::optional<double> parse_clock(std::string_view text) {
  std::array<int, 3> parts{};
  for (std::size_t i = 0; i < 3 && (i == 0 || text.starts_with(':')); ++i) {
    text.remove_prefix(i == 0 ? 0 : 1);
    const std::string_view digits = take_while(text, is_digit);
    if (digits.empty() || digits.size() > 2) return std::nullopt;
    parts[i] = value_of(digits);
  }
  if (text.starts_with('.') || text.starts_with(',')) take_while(text = text.substr(1), is_digit);
  text = trimmed(text);
  if (text.starts_with("am") || text.starts_with("pm")) {
    if (parts[0] < 1 || parts[0] > 12) return std::nullopt;
    parts[0] = parts[0] % 12 + (text[0] == 'p' ? 12 : 0);
    text = trimmed(text.substr(2));
  }
  const bool zone = take_while(text, is_letter).size() <= 4 && text.find_first_not_of("+-: 0123456789") == text.npos;
  if (!zone || parts[0] > 23 || parts[1] > 59 || parts[2] > 59) return std::nullopt;
  return (parts[0] * 3600 + parts[1] * 60 + parts[2]) / 86400.0;
}

/// A text as a letter for each of its parts: Y for a number of four digits, n for a shorter one, M for a month's name,
/// and w, m, q and e for the words that mark a week, a month, a quarter and a last day.
struct Parts {
  std::string shape;
  std::vector<int> values;  // of Y, n and M
};

std::optional<Parts> parts_of(std::string_view text) {
  Parts parts;
  while (!text.empty()) {
    if (const std::string_view digits = take_while(text, is_digit); !digits.empty()) {
      if (digits.size() == 3 || digits.size() > 4) return std::nullopt;
      parts.shape += digits.size() == 4 ? 'Y' : 'n';
      parts.values.push_back(value_of(digits));
      continue;
    }
    const std::string_view word = take_while(text, is_letter);
    if (word.empty()) {
      if (std::string_view(" -/.,_").find(text[0]) == std::string_view::npos) return std::nullopt;
      text.remove_prefix(1);
    } else if (const std::optional<int> month = month_called(word)) {
      parts.shape += 'M';
      parts.values.push_back(*month);
    } else if (is_among(word, {"w", "wk", "week", "kw", "woche", "semaine", "semana", "se"}) ||
               (word == "s" && text.size() == 2)) {  // with one digit, it is a half-year
      parts.shape += 'w';
    } else if (is_among(word, {"m", "q", "ending"})) {
      parts.shape += word[0];
    } else if (!is_among(word, {"st",       "nd",     "rd",       "th",     "of",  "de",     "mon",     "tue",
                                "wed",      "thu",    "fri",      "sat",    "sun", "monday", "tuesday", "wednesday",
                                "thursday", "friday", "saturday", "sunday", "年",  "月",     "日"})) {
      return std::nullopt;
    }
  }
  return parts;
}

std::optional<WrittenTime> parse_date(std::string_view text) {
  const std::optional<Parts> parts = parts_of(text);
  if (!parts) return std::nullopt;
  const std::vector<int>& v = parts->values;
  const auto is = [&](std::initializer_list<std::string_view> shapes) { return is_among(parts->shape, shapes); };
  if (is({"Ynn", "YMn"})) return WrittenTime{Form::kDay, {v[0], v[1], v[2]}};
  if (is({"nMY", "nMn"})) return WrittenTime{Form::kDay, {full_year(v[2]), v[1], v[0]}};
  if (is({"MnY", "Mnn"})) return WrittenTime{Form::kDay, {full_year(v[2]), v[0], v[1]}};
  if (is({"nnY", "nnn"})) return WrittenTime{Form::kUnorderedDay, {v[0], v[1], v[2]}};
  if (is({"Ywn"})) return WrittenTime{Form::kWeek, {v[0], v[1]}};
  if (is({"wnY"})) return WrittenTime{Form::kWeek, {v[1], v[0]}};
  if (is({"YM", "Ymn"})) return WrittenTime{Form::kMonth, {v[0], v[1]}};
  if (is({"MY"})) return WrittenTime{Form::kMonth, {v[1], v[0]}};
  if (is({"Mn"}) && text.find('-') != std::string_view::npos) return WrittenTime{Form::kMonth, {full_year(v[1]), v[0]}};
  if (is({"Yqn"})) return WrittenTime{Form::kQuarter, {v[0], v[1]}};
  if (is({"qnY"})) return WrittenTime{Form::kQuarter, {v[1], v[0]}};
  if (is({"Ywnn"})) {
    const std::optional<double> monday = day_of_week(v[0], v[1], Weeks::kIso);
    if (!monday || v[2] < 1 || v[2] > 7) return std::nullopt;
    const Date date = date_of(*monday + v[2] - 1);
    return WrittenTime{Form::kDay, {date.year, date.month, date.day}};
  }
  if (is({"Yn", "nY"}) && text.find_first_of("-/_年") != std::string_view::npos && is_digit(text[0]))
    return WrittenTime{Form::kYearAndNumber, {std::max(v[0], v[1]), std::min(v[0], v[1])}};
  if (!parts->shape.starts_with("we") && !parts->shape.starts_with("Ywne")) return std::nullopt;
  const std::optional<WrittenTime> last = parse_date(text.substr(text.find("ending") + 6));
  return last && last->form == Form::kDay ? std::optional(WrittenTime{Form::kWeekEnding, last->parts}) : std::nullopt;
}

}  // namespace

std::optional<int> month_called(std::string_view name) {
  constexpr std::array<std::string_view, 12> kNames{
      " january janvier januari enero janeiro gennaio jänner ",
      " february février fevrier februari febrero fevereiro febbraio ",
      " march mars märz maerz mrz marzo março marco maart mrt ",
      " april avril abril aprile ",
      " may mai mayo maio maggio mei ",
      " june juin juni junio junho giugno ",
      " july juillet juli julio julho luglio ",
      " august août aout agosto augustus ",
      " september septembre septiembre setembro settembre ",
      " october octobre oktober octubre outubro ottobre ",
      " november novembre noviembre novembro ",
      " december décembre decembre dezember diciembre dezembro dicembre "};
  if (name.ends_with('.')) name.remove_suffix(1);
  if (name.size() < 3 || name.find(' ') != std::string_view::npos) return std::nullopt;
  const std::string start = ' ' + lower_case(name);
  const auto has = [&](std::string_view names) { return names.find(start) != std::string_view::npos; };
  if (std::count_if(kNames.begin(), kNames.end(), has) != 1) return std::nullopt;
  return static_cast<int>(std::find_if(kNames.begin(), kNames.end(), has) - kNames.begin()) + 1;
}

std::optional<int> number_within_year(std::string_view text) {
  if (text.size() > 20) return std::nullopt;
  const std::optional<Parts> parts = parts_of(lower_case(text));
  return parts && is_among(parts->shape, {"M", "wn", "qn", "mn"}) ? std::optional(parts->values[0]) : std::nullopt;
}

std::string_view without_remark(std::string_view text) {
  if (text.ends_with(')') || text.ends_with(']')) text = text.substr(0, text.find_last_of("(["));
  return trimmed(text.substr(0, text.find_last_not_of('*') + 1));
}

std::optional<WrittenTime> parse_time(std::string_view text) {
  if (text.size() > 80) return std::nullopt;
  const std::string lower = lower_case(trimmed(text));
  const std::size_t colon = lower.find(':');
  if (colon == std::string::npos) return parse_date(lower);
  const std::size_t before = colon == 0 ? std::string::npos : lower.find_last_not_of("0123456789", colon - 1);
  if (before == std::string::npos || (lower[before] != 't' && lower[before] != ' ')) return std::nullopt;
  std::optional<WrittenTime> time = parse_date(std::string_view(lower).substr(0, before));
  if (!time || (time->form != Form::kDay && time->form != Form::kUnorderedDay)) return std::nullopt;
  time->clock = parse_clock(std::string_view(lower).substr(before + 1));
  return time->clock ? time : std::nullopt;
}

}  // namespace stipple
