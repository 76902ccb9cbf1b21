#include "plugins/output/report/surface.hpp"

#include <set>

namespace stipple {
namespace {

constexpr std::size_t kMostBlocks = 65;  // along an axis

std::span<const double> numbers_of(const Columns& table, std::size_t column) {
  return {table.columns[column].numbers, table.row_count};
}

}  // namespace

bool Surface::fits(const Columns& table) {
  const auto finite = [&](const Column& column) {
    return !column.is_text && std::all_of(column.numbers, column.numbers + table.row_count,
                                          [](double number) { return std::isfinite(number); });
  };
  return table.row_count > 0 && table.names() == std::vector<std::string>{"wx", "wy", "value"} &&
         std::all_of(table.begin(), table.end(), finite);
}

Surface::Axis::Axis(std::span<const double> frequencies) {
  const std::set<double> distinct(frequencies.begin(), frequencies.end());
  const double low = *distinct.begin();
  const double high = *distinct.rbegin();
  const double step = high > low ? (high - low) / static_cast<double>(distinct.size() - 1) : 1;
  // Odd numbers keep the middle frequency in the middle of a block.
  pooled = ((distinct.size() + kMostBlocks - 1) / kMostBlocks) | 1U;
  blocks = ((distinct.size() + pooled - 1) / pooled) | 1U;
  width = static_cast<double>(pooled) * step;
  start = (low + high - static_cast<double>(blocks) * width) / 2;
}

std::size_t Surface::Axis::block(double frequency) const {
  const double place = (frequency - start) / width;
  return place >= 0 && place < static_cast<double>(blocks) ? static_cast<std::size_t>(place) : blocks;
}

Surface::Surface(const Columns& table)
    : across_(numbers_of(table, 0)), up_(numbers_of(table, 1)), blocks_(across_.blocks * up_.blocks) {}

void Surface::add(const Columns& table) {
  for (std::size_t i = 0; i < table.row_count; ++i) {
    const std::size_t column = across_.block(numbers_of(table, 0)[i]);
    const std::size_t row = up_.block(numbers_of(table, 1)[i]);
    if (column < across_.blocks && row < up_.blocks)
      blocks_[row * across_.blocks + column].add(numbers_of(table, 2)[i]);
  }
}

Json Surface::to_json() const {
  Json json{{"values", Json::array()}};
  for (const Axis* axis : {&across_, &up_}) {
    json[axis == &across_ ? "x" : "y"] = {
        {"start", axis->start}, {"width", axis->width}, {"blocks", axis->blocks}, {"pooled", axis->pooled}};
  }
  for (const Spread& block : blocks_) json["values"].push_back(short_number(block.mean()));
  return json;
}

}  // namespace stipple
