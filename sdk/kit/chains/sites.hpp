// Between point patterns and the states of Gibbs models.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/gibbs.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/trend.hpp>

namespace stipple {

inline double draw_mark(const stipple_gibbs& model, Random& random) {
  return model.mark == nullptr ? 0 : random.uniform(model.mark_low, model.mark_high);
}

/// The points in the plane of `frame`, with the model's mark. Throws bad input, against `key`, if they lack it.
std::vector<Site> sites_of(const Points& points, const Gibbs& model, const Frame& frame, const char* key);
/// Nodes of an integral, with marks spread evenly over their range.
std::vector<Site> sites_at(const Coordinates& nodes, const Gibbs& model);

/// The cells along a domain's longer side on which the model's conditional intensity can be integrated; 0 if it is
/// constant between the jumps of its fields.
std::size_t quadrature_cells(const Gibbs& model, const Domain& domain);

Coordinates places_of(std::span<const Site> sites);
/// Adds the model's mark, if it has one.
Value make_marked_points(Pattern pattern, std::span<const Site> sites, const Gibbs& model);

/// A model given a whole pattern, whose points have their indices as slots.
class Configuration {
 public:
  /// `bounds` holds every site that will be asked about.
  Configuration(const Gibbs& model, std::vector<Site> sites, const Box& bounds);

  const std::vector<Site>& sites() const { return sites_; }
  /// The sufficient statistics of the pattern, then the number of pairs that break the hard core.
  const Statistics& totals() const { return totals_; }
  GibbsState& state() { return state_; }

  /// As GibbsState::evaluate writes them: at other sites, and at each point given all the others.
  std::vector<double> statistics_at(const Call& call, std::span<const Site> sites) const;
  std::vector<double> statistics_of_points(const Call& call) const;

  /// The logarithm of the conditional intensity, in the same two ways.
  std::vector<double> log_intensity_at(const Call& call, const Frame& frame, std::span<const Site> sites) const;
  std::vector<double> log_intensity_of_points(const Call& call, const Frame& frame) const;

 private:
  std::vector<double> evaluate(const Call& call, std::span<const Site> sites, const std::uint32_t* without) const;
  std::vector<double> with_trend(const Frame& frame, std::span<const Site> sites,
                                 const std::vector<double>& statistics) const;

  Gibbs model_;
  std::vector<Site> sites_;
  GibbsState state_;
  Statistics totals_{};
};

/// Throws bad input, against `model`, unless the model has every value and exists with a free number of points.
void require_free_model(const Gibbs& model);
/// `consequence` says what follows if the model has no density.
void warn_without_density(const Call& call, const Gibbs& model, const std::string& consequence);

}  // namespace stipple
