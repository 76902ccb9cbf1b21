// Reading rasters, a window at a time.
#include <fmt/core.h>

#include <array>
#include <mutex>

#include <stipple/kit/gis/raster_files.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

/// Before version 3.7, GDAL hands these over as if they had no sign.
bool has_signed_bytes(GDALRasterBandH band) {
  const char* type = GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  return GDALGetRasterDataType(band) == GDT_Byte && type != nullptr && std::string_view(type) == "SIGNEDBYTE";
}

/// GDAL's mask of a band follows only one of a stored mask, the no-data value and an alpha band. All of them count.
class Band {
 public:
  /// `first_value` replaces the one that GDAL reads.
  Band(Dataset dataset, int number, std::string name, std::optional<double> first_value)
      : dataset_(std::move(dataset)),
        band_(GDALGetRasterBand(dataset_.get(), number)),
        signed_bytes_(has_signed_bytes(band_)),
        first_value_(first_value),
        name_(std::move(name)) {
    const int flags = GDALGetMaskFlags(band_);
    // GDAL's mask allows for the rounding of a no-data value that is stored as text.
    const bool exact = flags == GMF_NODATA && (signed_bytes_ || first_value_);
    if ((flags & GMF_ALL_VALID) == 0 && !exact) masks_.push_back(GDALGetMaskBand(band_));
    GDALRasterBandH last = GDALGetRasterBand(dataset_.get(), GDALGetRasterCount(dataset_.get()));
    if ((flags & GMF_ALPHA) == 0 && last != band_ && GDALGetRasterColorInterpretation(last) == GCI_AlphaBand) {
      masks_.push_back(last);
    }
    int declared = 0;
    const double no_data = GDALGetRasterNoDataValue(band_, &declared);
    if (declared == 0) return;
    const bool single = GDALGetRasterDataType(band_) == GDT_Float32;
    no_data_ = single ? GDALAdjustValueToDataType(GDT_Float32, no_data, nullptr, nullptr) : with_sign(no_data);
  }

  void describe(StoredRaster& stored) const {
    const GDALDataType type = GDALGetRasterDataType(band_);
    if (GDALDataTypeIsComplex(type) != 0)
      stored.warnings.push_back(name_ + " has complex numbers; their real parts are read");
    stored.scale = GDALGetRasterScale(band_, nullptr);
    stored.offset = GDALGetRasterOffset(band_, nullptr);
    stored.whole = GDALDataTypeIsInteger(type) != 0;
    const double values = std::ldexp(1, GDALGetDataTypeSizeBits(type));
    stored.least = signed_bytes_ || GDALDataTypeIsSigned(type) != 0 ? -values / 2 : 0;
    stored.most = stored.least + values - 1;
    stored.raster.block_rows = block_rows();
  }

  void read(const Raster::Window& window, double* values) {
    const std::size_t count = window.columns * window.rows;
    std::vector<unsigned char> valid(count);
    const std::lock_guard lock(mutex_);
    read(band_, window, values, GDT_Float64);
    if (first_value_ && window.column == 0 && window.row == 0) values[0] = *first_value_;
    for (std::size_t i = 0; i < count; ++i)
      values[i] = with_sign(values[i]) == no_data_ ? kMissing : with_sign(values[i]);
    for (GDALRasterBandH mask : masks_) {
      read(mask, window, valid.data(), GDT_Byte);
      for (std::size_t i = 0; i < count; ++i) values[i] = valid[i] == 0 ? kMissing : values[i];
    }
  }

 private:
  double with_sign(double value) const { return signed_bytes_ && value > 127 ? value - 256 : value; }

  std::size_t block_rows() const {
    int columns = 0;
    int rows = 0;
    GDALGetBlockSize(band_, &columns, &rows);
    const double bytes = GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band_));
    require_at_most(bytes * columns * rows, 1e9, name_, "bytes in a block",
                    "Save it in tiles, as with gdal_translate -co TILED=YES.");
    return static_cast<std::size_t>(std::max(rows, 1));
  }

  void read(GDALRasterBandH from, const Raster::Window& window, void* to, GDALDataType type) {
    Watch watch(name_);
    const auto columns = static_cast<int>(window.columns);
    const auto rows = static_cast<int>(window.rows);
    const CPLErr status = GDALRasterIO(from, GF_Read, static_cast<int>(window.column), static_cast<int>(window.row),
                                       columns, rows, to, columns, rows, type, 0, 0);
    watch.require_sound();
    // The driver of .img fills a block with zeros if the file ends within it.
    if (status != CE_None || (watch.met_end() && driver_of(dataset_) == "HFA")) {
      throw bad_input("", name_ + " is damaged or cut short", "Fetch or export it again.");
    }
  }

  Dataset dataset_;
  GDALRasterBandH band_;
  bool signed_bytes_;
  std::optional<double> first_value_;
  std::string name_;
  std::vector<GDALRasterBandH> masks_;
  double no_data_ = kMissing;
  std::mutex mutex_;
};

Lattice lattice_of(const Dataset& dataset, const std::string& name) {
  std::array<double, 6> place{};
  const bool stated = GDALGetGeoTransform(dataset.get(), place.data()) == CE_None;
  if (!stated || !std::isnormal(place[1] * place[5] - place[2] * place[4]) || !std::isfinite(place[0] + place[3])) {
    throw bad_input("", name + " does not say where it lies", "Use a georeferenced raster.");
  }
  return {static_cast<std::size_t>(GDALGetRasterXSize(dataset.get())),
          static_cast<std::size_t>(GDALGetRasterYSize(dataset.get())),
          {place[0], place[3]},
          {place[1], place[4]},
          {place[2], place[5]}};
}

}  // namespace

StoredRaster open_raster(const std::string& path, int band, const Pulse& pulse) {
  Watch watch(file_name(path), pulse);
  const std::vector<std::string> datasets = datasets_in(path, GDAL_OF_RASTER, watch);
  const std::optional<TextGrid> grid = scan_text_grid(datasets[0], watch);
  // GDAL takes the lines that begin with a letter for the header, and so those that begin with nan or inf.
  const bool hidden = grid && !std::isfinite(grid->first_value);
  if (hidden) watch.hide(datasets[0], {grid->first_at});
  Dataset dataset = open(datasets[0], GDAL_OF_RASTER, watch);
  StoredRaster stored;
  Raster& raster = stored.raster;
  raster.bands = GDALGetRasterCount(dataset.get());
  if (datasets.size() > 1 || raster.bands == 0) {
    throw bad_input("", watch.name() + " holds several rasters", "Unzip or export the one that you need.");
  }
  if (band > raster.bands) {
    throw bad_input("band", fmt::format("{} has {}", watch.name(), counted(raster.bands, "band")),
                    "Bands count from 1.");
  }
  raster.lattice = lattice_of(dataset, watch.name());
  raster.crs = to_wkt(GDALGetSpatialRef(dataset.get()));
  if (const auto cells = static_cast<double>(raster.lattice.columns * raster.lattice.rows);
      grid && grid->values != cells) {
    throw bad_input("",
                    fmt::format("{} has {}, but its header announces {}", watch.name(), counted(grid->values, "value"),
                                readable(cells)),
                    "Check ncols and nrows, or export it again.");
  }
  if (driver_of(dataset) == "EHdr") {
    if (auto warning = check_binary_grid(datasets[0], dataset, watch.name())) stored.warnings.push_back(*warning);
  }
  const auto opened = std::make_shared<Band>(std::move(dataset), band, watch.name(),
                                             hidden ? std::optional(grid->first_value) : std::nullopt);
  opened->describe(stored);
  raster.read = [opened](const Raster::Window& window, double* values) { opened->read(window, values); };
  raster.files = watch.files();
  watch.pulse();
  return stored;
}

}  // namespace stipple::gdal
