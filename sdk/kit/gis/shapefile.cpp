// Whether the files of a shapefile belong together (Esri's Shapefile Technical Description, 1998). GDAL pairs shapes
// with records until either run out.
#include <cpl_conv.h>
#include <fmt/core.h>

#include <stipple/kit/gis/layer_set.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

class Part {
 public:
  Part(const std::string& stem, const char* lower, const char* upper) : name_(file_name(stem) + lower) {
    file_.reset(VSIFOpenL((stem + lower).c_str(), "rb"));
    if (!file_) file_.reset(VSIFOpenL((stem + upper).c_str(), "rb"));
    if (file_ && VSIFSeekL(file_.get(), 0, SEEK_END) == 0) size_ = VSIFTellL(file_.get());
  }

  const std::string& name() const { return name_; }
  std::uint64_t size() const { return size_; }

  std::string bytes(std::uint64_t at, std::uint64_t count) const {
    std::string bytes(std::min(count, size_ - std::min(at, size_)), '\0');
    if (!bytes.empty() && VSIFSeekL(file_.get(), at, SEEK_SET) == 0)
      VSIFReadL(bytes.data(), 1, bytes.size(), file_.get());
    return bytes;
  }

 private:
  std::string name_;
  File file_;
  std::uint64_t size_ = 0;
};

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

std::uint64_t little_endian(const std::string& bytes) { return big_endian(std::string(bytes.rbegin(), bytes.rend())); }

/// The shapes that the index lists, and those that follow them in the .shp under the next numbers.
std::uint64_t count_shapes(const Part& shp, const Part& shx, std::uint64_t indexed) {
  const std::string index = shx.bytes(100, 8 * indexed);
  std::uint64_t end = 100;
  for (std::string_view rest = index; rest.size() >= 8; rest.remove_prefix(8)) {
    end = std::max(end, 2 * big_endian(rest.substr(0, 4)) + 8 + 2 * big_endian(rest.substr(4, 4)));
  }
  // What lies past the stated length is left over from editing.
  const std::uint64_t length = std::min(shp.size(), 2 * big_endian(shp.bytes(24, 4)));
  std::uint64_t shapes = indexed;
  for (; end + 12 <= length && big_endian(shp.bytes(end, 4)) == shapes + 1; ++shapes) {
    end += 8 + 2 * big_endian(shp.bytes(end + 4, 4));
  }
  return shapes;
}

Error disagreement(const Part& shp, std::uint64_t shapes, const Part& other, std::uint64_t records, const char* why) {
  return bad_input("",
                   fmt::format("{} has {}, but {} has {}", shp.name(), counted(static_cast<double>(shapes), "shape"),
                               other.name(), counted(static_cast<double>(records), "record")),
                   fmt::format("{} Fetch or export the shapefile again.", why));
}

}  // namespace

std::size_t check_shapefile(const std::string& stem, bool attributes) {
  const Part shp(stem, ".shp", ".SHP");
  const Part shx(stem, ".shx", ".SHX");
  const Part dbf(stem, ".dbf", ".DBF");
  if (shp.size() < 100 || shx.size() < 100) return 0;
  const std::uint64_t indexed =
      (std::clamp<std::uint64_t>(2 * big_endian(shx.bytes(24, 4)), 100, shx.size()) - 100) / 8;
  const std::uint64_t shapes = count_shapes(shp, shx, indexed);
  if (shapes != indexed) throw disagreement(shp, shapes, shx, indexed, "That index is cut short, or of another layer.");
  if (dbf.size() == 0) return shapes;

  const std::uint64_t start = little_endian(dbf.bytes(8, 2));
  const std::uint64_t width = std::max<std::uint64_t>(1, little_endian(dbf.bytes(10, 2)));
  const std::uint64_t records =
      std::min(little_endian(dbf.bytes(4, 4)), (dbf.size() - std::min(start, dbf.size())) / width);
  bool matched = records >= shapes;
  // A spreadsheet may have added blank rows at the end.
  for (std::uint64_t record = shapes; attributes && matched && record < records; ++record) {
    const std::string row = dbf.bytes(start + record * width, width);
    matched = row.find_first_not_of(std::string_view(" *\0", 3)) == std::string::npos;
  }
  if (matched) return shapes;
  throw disagreement(shp, shapes, dbf, records,
                     "Only their order tells which record belongs to a shape, so no row may be added or deleted.");
}

}  // namespace stipple::gdal
