// Integrals over a domain.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/trend.hpp>

namespace stipple {

/// The part of a domain that is at least `border` from its edge; empty if there is none. It is shared between cells.
Domain inner_domain(const Call& call, const Domain& domain, double border);

/// Cuts a domain wherever one of the fields jumps, leaving out what has no data, and then along a grid with `cells`
/// squares on its longer side. With no cells there is no grid.
std::vector<Piece> cut_for_fields(const Domain& domain, const std::vector<Field>& fields, std::size_t cells);

/// The cells along a domain's longer side on which a trend can be integrated; 0 if it is stepwise.
std::size_t quadrature_cells(const TrendTerms& trend, const Domain& domain);

/// The midpoint rule on those pieces, which is exact for whatever is constant between the fields' jumps.
struct Quadrature : Coordinates {
  std::vector<double> weights;

  static Shared<Quadrature> shared(const Call& call, const Domain& domain, const std::vector<Field>& fields,
                                   std::size_t cells);
};

}  // namespace stipple
