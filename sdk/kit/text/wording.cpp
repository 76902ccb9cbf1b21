#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours that turn one text into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  constexpr std::string_view kNoBreak = "\u00A0";
  while (!text.empty() && (blank(text.front()) || text.starts_with(kNoBreak))) {
    text.remove_prefix(blank(text.front()) ? 1 : kNoBreak.size());
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(kNoBreak))) {
    text.remove_suffix(blank(text.back()) ? 1 : kNoBreak.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) text += (i == 0 ? "" : ", ") + items[i];
  std::replace(text.begin(), text.end(), '\n', ' ');
  if (items.size() > most) text += " and " + readable(static_cast<double>(items.size() - most)) + " more";
  return text;
}

std::string counted(double count, std::string_view noun) {
  return fmt::format("{} {}{}", readable(count), noun, count == 1 ? "" : "s");
}

std::string readable(double number) {
  if (!(std::abs(number) < 1e15) || (number != std::round(number) && std::abs(number) < 1e5)) {
    return fmt::format("{:.6g}", number);
  }
  std::string text = fmt::format("{:.0f}", std::abs(number));
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return (number < 0 ? "-" : "") + text;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongest = 100;
  const std::string wanted = lower_case(name.substr(0, kLongest));
  const std::size_t allowed = std::clamp<std::size_t>((wanted.size() + 1) / 3, 1, 4);
  const std::string* best = nullptr;
  std::size_t least = allowed + 1;
  for (const std::string& candidate : candidates) {
    const std::string offered = lower_case(std::string_view(candidate).substr(0, kLongest));
    std::size_t cost = edit_distance(wanted, offered);
    if (cost >= std::max(wanted.size(), offered.size())) continue;
    if (wanted.size() >= 3 && offered.find(wanted) != std::string::npos) cost = std::min(cost, allowed);
    if (cost < least) {
      least = cost;
      best = &candidate;
    }
  }
  return best == nullptr ? "" : fmt::format("Did you mean '{}'? ", one_line(*best));
}

std::string choose_from(std::string_view name, const std::vector<std::string>& candidates, std::string_view plural) {
  if (candidates.empty()) return fmt::format("There are no {}.", plural);
  return fmt::format("{}The {} are: {}.", did_you_mean(name, candidates), plural, listed(candidates, 30));
}

}  // namespace stipple
