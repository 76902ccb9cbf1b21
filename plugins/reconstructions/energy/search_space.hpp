// Where the points of a reconstruction by energy may go.
#pragma once

#include <memory>

#include <stipple/kit/summaries/intensity.hpp>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

struct SearchSpaceOptions {
  Points points;
  std::optional<Regions> regions;
  std::optional<Domain> domain;
  bool keep;
  std::optional<std::variant<std::string, Field>> intensity;
  std::optional<double> bandwidth;
  std::string no_weight;

  static void declare(OptionList<SearchSpaceOptions>& list) {
    list.add("points", &SearchSpaceOptions::points, "The mapped pattern.");
    list.add("regions", &SearchSpaceOptions::regions,
             "Each gets its own count, or if they have none the input's count in it.");
    list.add("domain", &SearchSpaceOptions::domain, "Another window to fill, such as a larger one.");
    list.add("keep", &SearchSpaceOptions::keep, "With `domain`: leave the observed window as it is.")
        .fallback_toml("false");
    list.add("intensity", &SearchSpaceOptions::intensity,
             "The trend to follow; by default \"kernel\", and with `domain` \"flat\".")
        .choices({"kernel", "flat"});
    list.add("bandwidth", &SearchSpaceOptions::bandwidth,
             "The kernel's standard deviation; by default an eighth of the shorter side.")
        .positive();
    list.add("no_weight", &SearchSpaceOptions::no_weight,
             "What to do in a region that has a count but no `intensity` anywhere.")
        .choices({"error", "uniform"})
        .fallback("error");
  }

  void check() const;
  bool asks_for(std::string_view choice) const {
    const std::string* text = intensity ? std::get_if<std::string>(&*intensity) : nullptr;
    return text != nullptr && *text == choice;
  }
  Field field() const { return intensity && intensity->index() == 1 ? std::get<Field>(*intensity) : Field(); }
};

struct Move {
  std::size_t point;
  Point to;
};

/// What the terms of an energy need to know of the input and the output.
struct Setting {
  Points input;
  bool elsewhere = false;  // the output has another domain, so only edge-corrected summaries can be compared
  bool kernel = false;     // the trend is the input's kernel intensity
  double bandwidth = 0;
  HeldIntensity input_intensity{{}, {}};  // each integrates to its pattern's number of points
  HeldIntensity output_intensity{{}, {}};
};

class SearchSpace {
 public:
  SearchSpace() = default;
  SearchSpace(const SearchSpace&) = delete;
  SearchSpace& operator=(const SearchSpace&) = delete;
  virtual ~SearchSpace() = default;

  const Setting& setting() const { return setting_; }
  /// The first points of every pattern, which never move.
  std::size_t held() const { return held_; }

  /// Independent points.
  virtual Coordinates draw(Random& random) = 0;
  /// A place drawn from the density, and a point that may go there; nothing if there is no such point.
  virtual std::optional<Move> jump(Random& random) = 0;
  /// That of a point's jumps, up to a factor; 0 where it may not go.
  virtual double density(const Move& move) const = 0;
  /// Adds the domain and the marks.
  virtual Points pattern(Coordinates points) const = 0;

 protected:
  /// Adds the input's marks in these rows, but for a `region` that the points were once placed in, and names in use.
  void carry_marks(std::span<const std::size_t> rows, Pattern& pattern) const;
  /// Rows of the input in random order, each once before any comes again. None if the input is empty.
  std::vector<std::size_t> dealt_rows(std::size_t count, Random& random) const;
  void require_same_units(const Domain& output, const char* key) const;

  Setting setting_;
  std::size_t held_ = 0;
};

/// In the input's own window or in `domain`.
std::unique_ptr<SearchSpace> make_window_space(const Call& call, const SearchSpaceOptions& options, Random& random);
/// In regions that have counts of their own.
std::unique_ptr<SearchSpace> make_counts_space(const Call& call, const SearchSpaceOptions& options, Random& random);

inline double mean_intensity(const Points& points) {
  return static_cast<double>(points.size()) / points.domain().measure();
}

/// The side of the square, or the length of the lines, that each point has to itself.
inline double spacing(const Points& points) {
  return points.domain().dimension() == 2 ? 1 / std::sqrt(mean_intensity(points)) : 1 / mean_intensity(points);
}

}  // namespace stipple
