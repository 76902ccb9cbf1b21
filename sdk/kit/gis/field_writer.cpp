#include <fmt/core.h>

#include <set>

#include <stipple/kit/gis/writing.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

/// A column's name, as far as the format can hold it.
std::string fitted(const std::string& column, const FieldLimits& limits) {
  std::string name = mended_utf8(column);
  if (limits.most_name_bytes == SIZE_MAX) return name;
  // GDAL would make these two changes to a shapefile's names, unseen.
  std::replace(name.begin(), name.end(), ':', '_');
  return std::string(trimmed(first_bytes(name, limits.most_name_bytes)));
}

std::string variant(const std::string& name, std::size_t number, const FieldLimits& limits) {
  if (name.size() + number <= limits.most_name_bytes) return name + std::string(number, '_');
  const std::string suffix = fmt::format("_{}", number);
  return std::string(first_bytes(name, limits.most_name_bytes - suffix.size())) + suffix;
}

}  // namespace

void FieldWriter::name_fields(const Columns& constants, const Columns& columns, const FieldLimits& limits) {
  columns_ = constants.names();
  for (const Column& column : columns) columns_.emplace_back(column.name);
  if (columns_.size() > limits.most_fields) {
    std::vector<bool> left_out(limits.most_fields, false);
    left_out.resize(columns_.size(), true);
    const std::string message =
        fmt::format("{} holds {} columns, so these are left out: {{}}\nA .csv file has them all.", limits.format,
                    readable(static_cast<double>(limits.most_fields)));
    warn_of(left_out, message.c_str());
    columns_.resize(limits.most_fields);
  }

  // Programs take `geometry` for the shape. The names that can stay as they are come first.
  std::set<std::string> taken{"", "stipple_fid", "geometry"};
  names_.assign(columns_.size(), "");
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const bool fits = fitted(columns_[i], limits) == columns_[i];
    if (fits && taken.insert(lower_case(columns_[i])).second) names_[i] = columns_[i];
  }
  std::vector<std::string> changes;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (!names_[i].empty()) continue;
    const std::string wanted = names_[i] = fitted(columns_[i], limits);
    for (std::size_t number = 1; !taken.insert(lower_case(names_[i])).second; ++number) {
      names_[i] = variant(wanted, number, limits);
    }
    changes.push_back(fmt::format("'{}' is '{}'", excerpt(columns_[i]), excerpt(names_[i])));
  }
  if (changes.empty()) return;
  std::string rules = "Names must differ in more than letter case, and `geometry` is taken.";
  if (limits.most_name_bytes != SIZE_MAX) {
    rules = fmt::format("The names in {} have at most {} bytes; a .gpkg file keeps longer ones. {}", limits.format,
                        limits.most_name_bytes, rules);
  }
  warn(fmt::format("{} another name in the file: {}\n{}", changes.size() == 1 ? "a column has" : "some columns have",
                   listed(changes, 30), rules));
}

void FieldWriter::warn_of(const std::vector<bool>& fields, const char* message) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i]) names.push_back("'" + excerpt(columns_[i]) + "'");
  }
  if (!names.empty()) warn(fmt::format(fmt::runtime(message), listed(names)));
}

}  // namespace stipple::gdal
