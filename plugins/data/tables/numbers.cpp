#include "plugins/data/tables/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/value.hpp>

namespace stipple {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<double> plain_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::optional<double> whole_number(std::string_view text) {
  text = trimmed(text);
  const std::string_view digits = take_digits(text);
  return text.empty() ? plain_number(digits) : std::nullopt;
}

}  // namespace

bool is_missing_mark(std::string_view cell) {
  if (cell.size() > 4 || (!cell.empty() && cell[0] >= '0' && cell[0] <= '9')) return false;
  const std::string word = lower_case(cell);
  return word.empty() || word == "na" || word == "n/a" || word == "#n/a" || word == "nan" || word == "null";
}

bool is_code(std::string_view cell) {
  const std::string_view digits = take_digits(cell);
  const bool zero_in_front = digits.size() > 1 && digits[0] == '0';
  if (zero_in_front && take(cell, ".")) take_digits(cell);
  return cell.empty() && (zero_in_front || digits.size() > 15);
}

std::string_view without_flag(std::string_view cell) {
  const std::size_t end = cell.starts_with(':') ? 0 : cell.find_last_of("0123456789");
  if (end == std::string_view::npos || end + 1 == cell.size()) return cell;
  std::string_view flag = trimmed(cell.substr(end + 1));
  const bool spaced = end + 1 + flag.size() < cell.size();
  const bool bracketed = flag.size() > 2 && flag.size() < 7 && flag.find_first_of("%kmKM") == std::string_view::npos &&
                         ((flag[0] == '[' && flag.back() == ']') || (flag[0] == '(' && flag.back() == ')'));
  const bool sign = flag == "*" || flag == "**" || flag == "\u2020" || flag == "\u2021";
  // Eurostat writes its letters in order, then any status of confidentiality. Those that are also units are left out.
  if (flag.size() > 1 && flag[flag.size() - 2] == '@') flag.remove_suffix(2);
  const bool letters =
      flag.size() <= 4 && std::is_sorted(flag.begin(), flag.end()) && flag != "bn" && flag != "in" &&
      flag.find_first_not_of(end == 0 && cell[0] == ':' ? "bcdefikmnprsuz" : "bcdefinprsuz") == flag.npos;
  return bracketed || sign || (letters && (spaced || cell[0] == ':')) ? cell.substr(0, end + 1) : cell;
}

std::optional<double> parse_number(std::string_view cell, char decimal) {
  if (decimal == '.') {
    if (const std::optional<double> number = plain_number(cell)) return number;
  }
  std::string plain;
  if (take(cell, "-") || take(cell, "\u2212")) {
    plain = "-";
  } else {
    take(cell, "+");
  }
  const std::string_view lead = take_digits(cell);
  plain += lead;
  for (const std::string_view separator :
       {decimal == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
    if (!cell.starts_with(separator)) continue;
    if (lead.empty() || lead.size() > 3 || lead[0] == '0') return std::nullopt;
    while (take(cell, separator)) {
      const std::string_view group = take_digits(cell);
      if (group.size() != 3) return std::nullopt;
      plain += group;
    }
    break;
  }
  if (take(cell, {&decimal, 1})) plain.append(".").append(take_digits(cell));
  if (!cell.empty() && cell[0] != 'e' && cell[0] != 'E') return std::nullopt;
  return plain_number(plain.append(cell));
}

std::optional<Interval> parse_interval(std::string_view cell) {
  std::optional<double> least = 0;
  std::optional<double> most = kInfinity;
  if (take(cell, "<=") || take(cell, "\u2264")) {
    most = whole_number(cell);
  } else if (take(cell, "<")) {
    if ((most = whole_number(cell))) --*most;
  } else if (take(cell, ">=") || take(cell, "\u2265")) {
    least = whole_number(cell);
  } else if (take(cell, ">")) {
    if ((least = whole_number(cell))) ++*least;
  } else {
    least = whole_number(take_digits(cell));
    cell = trimmed(cell);
    if (cell != "+") most = take(cell, "-") || take(cell, "\u2013") ? whole_number(cell) : std::nullopt;
  }
  if (!least || !most || *least > *most) return std::nullopt;
  return Interval{*least, *most};
}

std::optional<Interval> parse_class(std::string_view cell) {
  std::string text = lower_case(cell);
  using Words = std::pair<std::string_view, std::string_view>;
  for (const auto& [word, sign] :
       {Words{"y_lt", "<"}, Words{"y_ge", ">="}, Words{"under", "<"}, Words{" to ", "-"}, Words{"and over", "+"},
        Words{"years", ""}, Words{"year", ""}, Words{"aged", ""}, Words{"-a", "-"}}) {
    if (const std::size_t at = text.find(word); at != std::string::npos) text.replace(at, word.size(), sign);
  }
  const bool lettered = text.size() > 1 && (text[0] == 'y' || text[0] == 'a');
  return parse_interval(trimmed(std::string_view(text).substr(lettered ? 1 : 0)));
}

}  // namespace stipple
