#include <nanoflann.hpp>

#include <stipple/kit/geometry/neighbours.hpp>

namespace stipple {
namespace {

struct Cloud {
  std::span<const double> x;
  std::span<const double> y;

  std::size_t kdtree_get_point_count() const { return x.size(); }
  double kdtree_get_pt(std::size_t index, std::size_t axis) const { return axis == 0 ? x[index] : y[index]; }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*bounds*/) const {
    return false;
  }
};

}  // namespace

struct NearestPoints::Tree {
  Cloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> index{2, cloud};
};

NearestPoints::NearestPoints(std::span<const double> x, std::span<const double> y) : tree_(new Tree{{x, y}}) {}

NearestPoints::~NearestPoints() = default;

void NearestPoints::find(Point p, std::span<std::uint32_t> indices, std::span<double> distances) const {
  const std::array<double, 2> at{p.x, p.y};
  const std::size_t found = tree_->index.knnSearch(at.data(), indices.size(), indices.data(), distances.data());
  for (std::size_t i = 0; i < distances.size(); ++i) distances[i] = i < found ? std::sqrt(distances[i]) : kInfinity;
}

}  // namespace stipple
