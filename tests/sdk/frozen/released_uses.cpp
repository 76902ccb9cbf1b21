// Written by .ci/source.py from the headers of a release. Never edit it. It is compiled and linked, but not run.
#include <cstdlib>
#include <type_traits>

template <class T>
T a() {
  std::abort();
}
#define IS(use, ...)                                        \
  static_assert(std::is_same_v<decltype use, __VA_ARGS__>); \
  (void)use;

// kit/hidden/hartley.hpp brings in:
#include <stipple/kit/hidden/hartley.hpp>
namespace stipple {
void uses_0() {
  IS((stipple::hartley_size(a<std::size_t>())), std::size_t) {
    (void)sizeof(stipple::Hartley);
    (void)new stipple::Hartley(a<std::size_t>());
    IS((a<stipple::Hartley&>().apply(a<double*>(), a<std::size_t>(), a<std::size_t>(), a<std::size_t>())), void)
  }
}
}  // namespace stipple

// kit/limits.hpp brings in:
#include <stipple/kit/limits.hpp>
namespace stipple {
void uses_1() {
  (void)stipple::kMostPoints;
  (void)stipple::kMostGridCells;
  (void)stipple::kMostRasterCells;
}
}  // namespace stipple

// kit/numerics/convergence.hpp brings in:
#include <stipple/kit/numerics/convergence.hpp>
namespace stipple {
void uses_2() {
  {
    (void)sizeof(stipple::Convergence);
    (void)stipple::Convergence{a<double>(), a<double>()};
    (void)stipple::Convergence{.r_hat = a<double>(), .effective_size = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::Convergence::r_hat), double>);
    static_assert(std::is_same_v<decltype(stipple::Convergence::effective_size), double>);
  }
  IS((stipple::convergence_of(a<const std::vector<std::span<const double>>&>())), stipple::Convergence)
}
}  // namespace stipple

// kit/numerics/vector_math.hpp brings in:
#include <stipple/kit/numerics/vector_math.hpp>
namespace stipple {
void uses_3() {
  IS((stipple::exponentials(a<std::span<const double>>(), a<double*>())), void)
  IS((stipple::logistics(a<std::span<const double>>(), a<double*>())), void)
  IS((stipple::weighted_dot(a<std::span<const double>>(), a<const double*>(), a<const double*>())), double)
  IS((stipple::add_multiple(a<double>(), a<std::span<const double>>(), a<double*>())), void)
}
}  // namespace stipple

// kit/pool.hpp brings in:
#include <stipple/kit/pool.hpp>
namespace stipple {
void uses_4() {
  {
    struct Derived : stipple::Pool<int> {
      using stipple::Pool<int>::with;
    };
  }
}
}  // namespace stipple

// kit/pulse.hpp brings in:
#include <stipple/kit/pulse.hpp>
namespace stipple {
void uses_5() {
  static_assert(std::is_same_v<stipple::Pulse, std::function<void()>>);
  IS((stipple::no_pulse()), void)
}
}  // namespace stipple

// kit/text/wording.hpp brings in:
#include <stipple/kit/text/wording.hpp>
namespace stipple {
void uses_6() {
  IS((stipple::trimmed(a<std::string_view>())), std::string_view)
  IS((stipple::lower_case(a<std::string_view>())), std::string)
  IS((stipple::listed(a<const std::vector<std::string>&>())), std::string)
  IS((stipple::listed(a<const std::vector<std::string>&>(), a<std::size_t>())), std::string)
  IS((stipple::counted(a<double>(), a<std::string_view>())), std::string)
  IS((stipple::readable(a<double>())), std::string)
  IS((stipple::did_you_mean(a<std::string_view>(), a<const std::vector<std::string>&>())), std::string)
  IS((stipple::choose_from(a<std::string_view>(), a<const std::vector<std::string>&>(), a<std::string_view>())),
     std::string)
}
}  // namespace stipple

// kit/vectors.hpp brings in:
// wrapper/lazy.hpp brings in:
#include <stipple/wrapper/lazy.hpp>
namespace stipple {
void uses_8() {
  {
    struct Derived : stipple::Lazy<int> {
      using stipple::Lazy<int>::get;
    };
  }
}
}  // namespace stipple

// kit/text/encoding.hpp brings in: kit/pulse.hpp
#include <stipple/kit/text/encoding.hpp>
namespace stipple {
void uses_9() {
  (void)stipple::kByteOrderMark;
  IS((stipple::is_foreign(a<char>())), bool) {
    (void)sizeof(stipple::Utf8Census);
    (void)stipple::Utf8Census{a<std::size_t>(), a<std::size_t>(), a<std::size_t>()};
    (void)stipple::Utf8Census{.letters = a<std::size_t>(), .strays = a<std::size_t>(), .first_stray = a<std::size_t>()};
    static_assert(std::is_same_v<decltype(stipple::Utf8Census::letters), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::Utf8Census::strays), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::Utf8Census::first_stray), std::size_t>);
  }
  IS((stipple::census_of(a<std::string_view>())), stipple::Utf8Census)
  IS((stipple::census_of(a<std::string_view>(), a<const stipple::Pulse&>())), stipple::Utf8Census)
  IS((stipple::mended_utf8(a<std::string_view>())), std::string)
  IS((stipple::wide_encoding(a<std::string_view>())), std::string)
  IS((stipple::has_lone_accents(a<std::string_view>())), bool)
  IS((stipple::is_encoding(a<const std::string&>())), bool)
  IS((stipple::to_utf8(a<std::string_view>(), a<const std::string&>())), std::optional<std::string>)
  IS((stipple::to_utf8(a<std::string_view>(), a<const std::string&>(), a<const stipple::Pulse&>())),
     std::optional<std::string>)
  IS((stipple::line_at(a<std::string_view>(), a<std::size_t>())), std::size_t)
  IS((stipple::excerpt(a<std::string_view>())), std::string)
}
}  // namespace stipple

// wrapper/error.hpp brings in: abi/value.h
#include <stipple/wrapper/error.hpp>
namespace stipple {
void uses_10() {
  {
    (void)sizeof(stipple::Error);
    static_assert(std::is_convertible_v<stipple::Error*, std::runtime_error*>);
    (void)new stipple::Error(a<stipple_status>(), a<std::string>(), a<const std::string&>());
    IS((a<const stipple::Error&>().status()), stipple_status)
    IS((a<const stipple::Error&>().key()), const std::string&)
  }
  IS((stipple::bad_input(a<std::string>(), a<const std::string&>(), a<const std::string&>())), stipple::Error)
  IS((stipple::failure(a<const std::string&>())), stipple::Error)
  IS((stipple::report_exception(a<stipple_error*>())), stipple_status) { using stipple::guard; }
  IS((stipple::throw_error(a<stipple_status>(), a<stipple_error&>())), void) { using stipple::checked; }
  { using stipple::blaming; }
}
}  // namespace stipple

// wrapper/random.hpp brings in: abi/random.h
#include <stipple/wrapper/random.hpp>
namespace stipple {
void uses_11() {
  {
    (void)sizeof(stipple::Random);
    static_assert(std::is_convertible_v<stipple::Random*, stipple_random*>);
    (void)new stipple::Random(a<std::uint64_t>());
    (void)new stipple::Random(a<std::uint64_t>(), a<std::uint64_t>());
    (void)new stipple::Random(a<const stipple_random&>());
    IS((a<stipple::Random&>().bits()), std::uint64_t)
    IS((a<stipple::Random&>().uniform()), double)
    IS((a<stipple::Random&>().uniform(a<double>(), a<double>())), double)
    IS((a<stipple::Random&>().below(a<std::size_t>())), std::size_t)
    IS((a<stipple::Random&>().split()), stipple::Random)
  }
  { using stipple::with_stream; }
}
}  // namespace stipple

// kit/file_limits.hpp brings in: wrapper/error.hpp
#include <stipple/kit/file_limits.hpp>
namespace stipple {
void uses_12() {
  (void)stipple::kMostFileBytes;
  (void)stipple::kMostLineBytes;
  (void)stipple::kMostColumns;
  (void)stipple::kMostTableCells;
  (void)stipple::kMostCounts;
  (void)stipple::kMostRegions;
  (void)stipple::kMostFeatures;
  (void)stipple::kMostCorners;
  IS((stipple::require_at_most(a<double>(), a<double>(), a<const std::string&>(), a<const char*>(), a<const char*>())),
     void)
  IS((stipple::require_unzippable(a<double>(), a<double>(), a<const std::string&>())), void)
}
}  // namespace stipple

// kit/random/alias_table.hpp brings in: wrapper/random.hpp
#include <stipple/kit/random/alias_table.hpp>
namespace stipple {
void uses_13() {
  {
    (void)sizeof(stipple::AliasTable);
    (void)new stipple::AliasTable();
    (void)new stipple::AliasTable(a<std::span<const double>>());
    IS((a<const stipple::AliasTable&>().total()), double)
    IS((a<const stipple::AliasTable&>().draw(a<stipple::Random&>())), std::size_t)
  }
}
}  // namespace stipple

// kit/random/censored.hpp brings in: wrapper/random.hpp
#include <stipple/kit/random/censored.hpp>
namespace stipple {
void uses_14() {
  {
    (void)sizeof(stipple::CensoredCount);
    (void)stipple::CensoredCount{a<double>(), a<double>(), a<double>()};
    (void)stipple::CensoredCount{.least = a<double>(), .most = a<double>(), .log_exposure = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::CensoredCount::least), double>);
    static_assert(std::is_same_v<decltype(stipple::CensoredCount::most), double>);
    static_assert(std::is_same_v<decltype(stipple::CensoredCount::log_exposure), double>);
  }
  IS((stipple::censored_log_rate(a<std::span<const CensoredCount>>())), double) {
    (void)sizeof(stipple::CensoredLaw);
    (void)stipple::CensoredLaw{a<double>(), a<double>(), a<double>()};
    (void)stipple::CensoredLaw{.log_probability = a<double>(), .mean = a<double>(), .variance = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::CensoredLaw::log_probability), double>);
    static_assert(std::is_same_v<decltype(stipple::CensoredLaw::mean), double>);
    static_assert(std::is_same_v<decltype(stipple::CensoredLaw::variance), double>);
  }
  IS((stipple::censored_law(a<const stipple::CensoredCount&>(), a<double>())), stipple::CensoredLaw)
  IS((stipple::draw_censored(a<const stipple::CensoredCount&>(), a<double>(), a<stipple::Random&>())), double)
}
}  // namespace stipple

// kit/random/distributions.hpp brings in: wrapper/random.hpp
#include <stipple/kit/random/distributions.hpp>
namespace stipple {
void uses_15() {
  IS((stipple::draw_exponential(a<stipple::Random&>())), double)
  IS((stipple::draw_normal(a<stipple::Random&>())), double)
  IS((stipple::draw_poisson(a<stipple::Random&>(), a<double>())), double)
  IS((stipple::log_factorial(a<double>())), double) { using stipple::shuffle; }
}
}  // namespace stipple

// wrapper/value.hpp brings in: abi/serial.h wrapper/error.hpp
#include <stipple/wrapper/value.hpp>
namespace stipple {
void uses_16() {
  (void)stipple::kMissing;
  (void)stipple::kInfinity;
  {
    (void)sizeof(stipple::Value);
    (void)new stipple::Value();
    (void)new stipple::Value(a<const stipple_value*>());
    (void)new stipple::Value(a<const stipple::Value&>());
    (void)new stipple::Value(a<stipple::Value&&>());
    IS((a<stipple::Value&>().operator=(a<stipple::Value>())), stipple::Value&)
    IS((stipple::Value::adopt(a<const stipple_value*>())), stipple::Value)
    IS((a<stipple::Value&>().detach()), const stipple_value*)
    IS((a<const stipple::Value&>().raw()), const stipple_value*)
    IS((a<const stipple::Value&>().operator bool()), bool)
    IS((a<const stipple::Value&>().offers(a<const char*>())), bool)
  }
  { using stipple::produce; }
  {
    struct Derived : stipple::Handle<stipple_serial_api> {
      using stipple::Handle<stipple_serial_api>::api;
    };
  }
  { using stipple::Interfaces; }
  { using stipple::kCodec; }
  { using stipple::Boxed; }
  { using stipple::make_value; }
  { using stipple::unbox; }
  { using stipple::map_numbers; }
  {
    struct Derived : stipple::Shared<int> {
      using stipple::Shared<int>::operator*;
      using stipple::Shared<int>::operator->;
    };
  }
}
}  // namespace stipple

// kit/numerics/statistics.hpp brings in: wrapper/value.hpp
#include <stipple/kit/numerics/statistics.hpp>
namespace stipple {
void uses_17() {
  {
    (void)sizeof(stipple::Spread);
    IS((a<stipple::Spread&>().add(a<double>())), void)
    IS((a<const stipple::Spread&>().count()), std::size_t)
    IS((a<const stipple::Spread&>().mean()), double)
    IS((a<const stipple::Spread&>().variance()), double)
    IS((a<const stipple::Spread&>().sd()), double)
  }
  IS((stipple::spread_of(a<std::span<const double>>())), stipple::Spread)
  IS((stipple::quantile(a<std::span<const double>>(), a<double>())), double)
  IS((stipple::chi_square_upper_tail(a<double>(), a<double>())), double)
}
}  // namespace stipple

// wrapper/argument.hpp brings in: abi/option.h wrapper/value.hpp
#include <stipple/wrapper/argument.hpp>
namespace stipple {
void uses_18() {
  IS((stipple::exact_text(a<double>())), std::string) {
    (void)sizeof(stipple::FilePath);
    static_assert(std::is_convertible_v<stipple::FilePath*, std::string*>);
  }
  { using stipple::Named; }
  { using stipple::Gathered; }
  { using stipple::Map; }
  {
    (void)sizeof(stipple::Declaration);
    (void)stipple::Declaration{a<std::uint32_t>(), a<std::uint32_t>(), a<std::vector<const char*>>()};
    (void)stipple::Declaration{
        .forms = a<std::uint32_t>(), .flags = a<std::uint32_t>(), .interfaces = a<std::vector<const char*>>()};
    static_assert(std::is_same_v<decltype(stipple::Declaration::forms), std::uint32_t>);
    static_assert(std::is_same_v<decltype(stipple::Declaration::flags), std::uint32_t>);
    static_assert(std::is_same_v<decltype(stipple::Declaration::interfaces), std::vector<const char*>>);
  }
  { using stipple::Argument; }
}
}  // namespace stipple

// wrapper/chart.hpp brings in: abi/chart.h wrapper/value.hpp
#include <stipple/wrapper/chart.hpp>
namespace stipple {
void uses_19() {
  {
    (void)sizeof(stipple::Chart);
    struct Derived : stipple::Chart {
      using stipple::Chart::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Chart*, Handle<stipple_chart_api>*>);
    (void)stipple::Chart::id;
    (void)new stipple::Chart(a<stipple::Value>());
    IS((a<const stipple::Chart&>().chart()), stipple_chart)
  }
}
}  // namespace stipple

// wrapper/frame.hpp brings in: abi/frame.h wrapper/value.hpp
#include <stipple/wrapper/frame.hpp>
namespace stipple {
void uses_20() {
  {
    (void)sizeof(stipple::Frame);
    struct Derived : stipple::Frame {
      using stipple::Frame::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Frame*, Handle<stipple_frame_api>*>);
    (void)stipple::Frame::id;
    (void)new stipple::Frame();
    (void)new stipple::Frame(a<stipple::Value>());
    (void)new stipple::Frame(a<const stipple_value*>());
    IS((a<const stipple::Frame&>().crs()), const char*)
    IS((a<const stipple::Frame&>().name()), const char*)
    IS((a<const stipple::Frame&>().unit()), const char*)
    IS((a<const stipple::Frame&>().geographic()), bool)
    IS((a<const stipple::Frame&>().to_file(a<std::span<double>>(), a<std::span<double>>())), void)
    IS((a<const stipple::Frame&>().to_plane(a<std::span<double>>(), a<std::span<double>>())), void)
    IS((a<const stipple::Frame&>().same_plane(a<const stipple::Frame&>())), bool)
    IS((a<const stipple::Frame&>().same_file_system(a<const stipple::Frame&>())), bool)
    IS((a<const stipple::Frame&>().import(a<const stipple::Frame&>(), a<std::span<double>>(), a<std::span<double>>())),
       void)
    IS((a<const stipple::Frame&>().convert(a<const stipple::Frame&>(), a<std::span<double>>(), a<std::span<double>>())),
       void)
  }
}
}  // namespace stipple

// wrapper/geometry.hpp brings in: abi/geometry.h wrapper/value.hpp
#include <stipple/wrapper/geometry.hpp>
namespace stipple {
void uses_21() {
  static_assert(std::is_same_v<stipple::Point, stipple_point>);
  static_assert(std::is_same_v<stipple::Box, stipple_box>);
  static_assert(std::is_same_v<stipple::Piece, stipple_piece>);
  IS((stipple::dot(a<stipple::Point>(), a<stipple::Point>())), double)
  IS((stipple::cross(a<stipple::Point>(), a<stipple::Point>())), double)
  IS((stipple::squared_distance(a<stipple::Point>(), a<stipple::Point>())), double)
  IS((stipple::distance(a<stipple::Point>(), a<stipple::Point>())), double)
  (void)stipple::kEmptyBox;
  IS((stipple::width(a<const stipple::Box&>())), double)
  IS((stipple::height(a<const stipple::Box&>())), double)
  IS((stipple::longer_side(a<const stipple::Box&>())), double)
  IS((stipple::shorter_side(a<const stipple::Box&>())), double)
  IS((stipple::centre(a<const stipple::Box&>())), stipple::Point)
  IS((stipple::box_of(a<stipple::Point>())), stipple::Box)
  IS((stipple::padded(a<const stipple::Box&>(), a<double>())), stipple::Box)
  IS((stipple::joined(a<const stipple::Box&>(), a<const stipple::Box&>())), stipple::Box)
  IS((stipple::box_of(a<std::span<const Point>>())), stipple::Box)
  IS((stipple::box_of(a<const stipple::Piece&>())), stipple::Box)
  IS((stipple::meet(a<const stipple::Box&>(), a<const stipple::Box&>())), bool)
  IS((stipple::covers(a<const stipple::Box&>(), a<stipple::Point>())), bool)
  IS((stipple::measure(a<const stipple::Piece&>(), a<int>())), double)
  IS((stipple::centre(a<const stipple::Piece&>(), a<int>())), stipple::Point)
  IS((stipple::path_of(a<const stipple_paths&>(), a<std::size_t>())), std::span<const Point>)
}
}  // namespace stipple

// wrapper/latent_field.hpp brings in: abi/latent_field.h wrapper/value.hpp
#include <stipple/wrapper/latent_field.hpp>
namespace stipple {
void uses_22() {
  {
    (void)sizeof(stipple::LatentField);
    struct Derived : stipple::LatentField {
      using stipple::LatentField::api_of;
    };
    static_assert(std::is_convertible_v<stipple::LatentField*, Handle<stipple_latent_field_api>*>);
    (void)stipple::LatentField::id;
    (void)new stipple::LatentField();
    (void)new stipple::LatentField(a<stipple::Value>());
    IS((a<const stipple::LatentField&>().covariance(a<double>())), double)
  }
}
}  // namespace stipple

// wrapper/moments.hpp brings in: abi/moments.h wrapper/value.hpp
#include <stipple/wrapper/moments.hpp>
namespace stipple {
void uses_23() {
  {
    (void)sizeof(stipple::Moments);
    struct Derived : stipple::Moments {
      using stipple::Moments::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Moments*, Handle<stipple_moments_api>*>);
    (void)stipple::Moments::id;
    (void)new stipple::Moments();
    (void)new stipple::Moments(a<stipple::Value>());
    IS((a<const stipple::Moments&>().pair_correlation(a<std::span<const double>>())), std::vector<double>)
    IS((a<const stipple::Moments&>().k(a<std::span<const double>>())), std::vector<double>)
    IS((a<const stipple::Moments&>().spectral_density(a<std::span<const double>>())), std::vector<double>)
  }
}
}  // namespace stipple

// wrapper/parameters.hpp brings in: abi/parameters.h wrapper/value.hpp
#include <stipple/wrapper/parameters.hpp>
namespace stipple {
void uses_24() {
  static_assert(std::is_same_v<stipple::Parameter, stipple_parameter>);
  {
    (void)sizeof(stipple::Parameters);
    struct Derived : stipple::Parameters {
      using stipple::Parameters::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Parameters*, Handle<stipple_parameters_api>*>);
    (void)stipple::Parameters::id;
    (void)new stipple::Parameters();
    (void)new stipple::Parameters(a<stipple::Value>());
    IS((a<const stipple::Parameters&>().all()), std::span<const Parameter>)
    IS((a<const stipple::Parameters&>().uncertainty()), const stipple_uncertainty*)
    IS((a<const stipple::Parameters&>().related_to(a<const stipple::Parameters&>())), bool)
    IS((a<const stipple::Parameters&>().values()), std::vector<double>)
    IS((a<const stipple::Parameters&>().estimated()), std::vector<std::size_t>)
    IS((a<const stipple::Parameters&>().with(a<std::span<const double>>())), stipple::Value)
    IS((a<const stipple::Parameters&>().with(a<std::span<const double>>(), a<const stipple_uncertainty*>())),
       stipple::Value)
    IS((a<const stipple::Parameters&>().require_values(a<const char*>())), void)
    IS((a<const stipple::Parameters&>().require_values(a<const char*>(), a<bool>())), void)
  }
}
}  // namespace stipple

// wrapper/text.hpp brings in: abi/text.h wrapper/value.hpp
#include <stipple/wrapper/text.hpp>
namespace stipple {
void uses_25() {
  {
    (void)sizeof(stipple::Text);
    struct Derived : stipple::Text {
      using stipple::Text::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Text*, Handle<stipple_text_api>*>);
    (void)stipple::Text::id;
    (void)new stipple::Text(a<stipple::Value>());
    IS((a<const stipple::Text&>().text()), const char*)
  }
  {
    (void)sizeof(stipple::TextValue);
    using Offers = stipple::TextValue::Offers;
    (void)new stipple::TextValue(a<std::string>());
    IS((a<const stipple::TextValue&>().text()), const char*)
  }
}
}  // namespace stipple

// kit/geometry/box_tree.hpp brings in: wrapper/geometry.hpp
#include <stipple/kit/geometry/box_tree.hpp>
namespace stipple {
void uses_26() {
  IS((stipple::squared_distance(a<const stipple::Box&>(), a<stipple::Point>())), double) {
    (void)sizeof(stipple::BoxTree);
    using Nearest = stipple::BoxTree::Nearest;
    struct Derived : stipple::BoxTree {
      using stipple::BoxTree::each_meeting;
      using stipple::BoxTree::nearest;
    };
    (void)new stipple::BoxTree();
    (void)new stipple::BoxTree(a<const std::vector<Box>&>());
    {
      (void)sizeof(stipple::BoxTree::Nearest);
      (void)stipple::BoxTree::Nearest{a<std::uint32_t>(), a<double>()};
      (void)stipple::BoxTree::Nearest{.item = a<std::uint32_t>(), .squared_distance = a<double>()};
      static_assert(std::is_same_v<decltype(stipple::BoxTree::Nearest::item), std::uint32_t>);
      static_assert(std::is_same_v<decltype(stipple::BoxTree::Nearest::squared_distance), double>);
    }
  }
}
}  // namespace stipple

// kit/geometry/neighbours.hpp brings in: wrapper/geometry.hpp
#include <stipple/kit/geometry/neighbours.hpp>
namespace stipple {
void uses_27() {
  {
    (void)sizeof(stipple::NearestPoints);
    (void)new stipple::NearestPoints(a<std::span<const double>>(), a<std::span<const double>>());
    IS((a<const stipple::NearestPoints&>().find(a<stipple::Point>(), a<std::span<std::uint32_t>>(),
                                                a<std::span<double>>())),
       void)
  }
}
}  // namespace stipple

// kit/geometry/paths.hpp brings in: wrapper/geometry.hpp
#include <stipple/kit/geometry/paths.hpp>
namespace stipple {
void uses_28() {
  {
    (void)sizeof(stipple::Paths);
    (void)stipple::Paths{a<std::vector<Point>>(), a<std::vector<std::uint32_t>>(), a<std::vector<std::uint32_t>>()};
    (void)stipple::Paths{.points = a<std::vector<Point>>(),
                         .path_ends = a<std::vector<std::uint32_t>>(),
                         .polygon_ends = a<std::vector<std::uint32_t>>()};
    static_assert(std::is_same_v<decltype(stipple::Paths::points), std::vector<Point>>);
    static_assert(std::is_same_v<decltype(stipple::Paths::path_ends), std::vector<std::uint32_t>>);
    static_assert(std::is_same_v<decltype(stipple::Paths::polygon_ends), std::vector<std::uint32_t>>);
    IS((a<stipple::Paths&>().end_path()), void)
    IS((a<stipple::Paths&>().end_polygon()), void)
    IS((a<stipple::Paths&>().append(a<const stipple_paths&>())), void)
    IS((a<const stipple::Paths&>().empty()), bool)
    IS((a<const stipple::Paths&>().view()), stipple_paths)
  }
  IS((stipple::copy_of(a<const stipple_paths&>())), stipple::Paths)
  IS((stipple::rectangle(a<const stipple::Box&>())), stipple::Paths)
  IS((stipple::points_of(a<const stipple_paths&>())), std::span<const Point>)
  IS((stipple::area(a<const stipple_paths&>())), double) { using stipple::each_edge; }
  { using stipple::each_polygon; }
  IS((stipple::segments_of(a<const stipple_paths&>())), std::vector<Piece>)
  IS((stipple::nearest_on_segment(a<stipple::Point>(), a<stipple::Point>(), a<stipple::Point>())), stipple::Point)
  IS((stipple::rounding_error(a<const stipple::Box&>())), double)
}
}  // namespace stipple

// kit/summaries/bins.hpp brings in: wrapper/geometry.hpp
#include <stipple/kit/summaries/bins.hpp>
namespace stipple {
void uses_29() {
  {
    (void)sizeof(stipple::Bins);
    (void)new stipple::Bins(a<std::span<const double>>(), a<double>());
    (void)new stipple::Bins(a<std::span<const double>>(), a<double>(), a<std::size_t>());
    IS((a<const stipple::Bins&>().size()), std::uint32_t)
    IS((a<const stipple::Bins&>().last()), double)
    IS((a<const stipple::Bins&>().squared()), stipple::Bins)
    IS((a<const stipple::Bins&>().of(a<double>())), std::uint32_t)
    IS((a<const stipple::Bins&>().count_up_to(a<double>())), std::uint32_t)
  }
}
}  // namespace stipple

// kit/summaries/cell_layout.hpp brings in: wrapper/geometry.hpp
#include <stipple/kit/summaries/cell_layout.hpp>
namespace stipple {
void uses_30() {
  {
    (void)sizeof(stipple::CellLayout);
    (void)new stipple::CellLayout(a<const stipple::Box&>(), a<double>(), a<std::size_t>());
    (void)new stipple::CellLayout(a<const stipple::Box&>(), a<double>(), a<std::size_t>(), a<double>());
    IS((a<const stipple::CellLayout&>().size()), std::size_t)
    IS((a<const stipple::CellLayout&>().columns()), std::size_t)
    IS((a<const stipple::CellLayout&>().column(a<double>())), std::size_t)
    IS((a<const stipple::CellLayout&>().row(a<double>())), std::size_t)
    IS((a<const stipple::CellLayout&>().bottom(a<std::size_t>())), double)
    IS((a<const stipple::CellLayout&>().cell(a<stipple::Point>())), std::size_t)
  }
}
}  // namespace stipple

// wrapper/slot_grid.hpp brings in: wrapper/geometry.hpp
#include <stipple/wrapper/slot_grid.hpp>
namespace stipple {
void uses_31() {
  {
    (void)sizeof(stipple::SlotGrid);
    struct Derived : stipple::SlotGrid {
      using stipple::SlotGrid::each_near;
    };
    IS((stipple::SlotGrid::cell_side(a<const stipple::Box&>(), a<double>(), a<std::size_t>())), double)
    (void)new stipple::SlotGrid(a<const stipple::Box&>(), a<double>(), a<std::size_t>());
    IS((a<const stipple::SlotGrid&>().footprint()), double)
    IS((a<stipple::SlotGrid&>().insert(a<std::uint32_t>(), a<stipple::Point>())), void)
    IS((a<stipple::SlotGrid&>().erase(a<std::uint32_t>(), a<stipple::Point>())), void)
  }
}
}  // namespace stipple

// kit/geometry/geos.hpp brings in: kit/geometry/paths.hpp
#include <stipple/kit/geometry/geos.hpp>
namespace stipple {
void uses_32() {
  using namespace stipple::geos;
  IS((stipple::geos::context()), GEOSContextHandle_t) {
    (void)sizeof(stipple::geos::Destroy);
    IS((a<const stipple::geos::Destroy&>().operator()(a<GEOSGeometry*>())), void)
  }
  static_assert(std::is_same_v<stipple::geos::Geometry, std::unique_ptr<GEOSGeometry, Destroy>>);
  IS((stipple::geos::own(a<GEOSGeometry*>())), stipple::geos::Geometry)
  IS((stipple::geos::collection(a<int>(), a<std::vector<Geometry>>())), stipple::geos::Geometry)
  IS((stipple::geos::from_polygons(a<const stipple_paths&>())), stipple::geos::Geometry)
  IS((stipple::geos::to_polygons(a<const GEOSGeometry*>())), stipple::Paths)
}
}  // namespace stipple

// kit/geometry/nesting.hpp brings in: kit/geometry/paths.hpp
#include <stipple/kit/geometry/nesting.hpp>
namespace stipple {
void uses_33() { IS((stipple::nested(a<const stipple_paths&>())), stipple::Paths) }
}  // namespace stipple

// kit/geometry/polygons.hpp brings in: kit/geometry/paths.hpp
#include <stipple/kit/geometry/polygons.hpp>
namespace stipple {
void uses_34() {
  IS((stipple::is_valid(a<const stipple_paths&>())), bool)
  IS((stipple::repaired(a<const stipple_paths&>())), stipple::Paths)
  IS((stipple::united(a<const std::vector<stipple_paths>&>())), stipple::Paths)
  IS((stipple::clipped(a<const stipple_paths&>(), a<const stipple::Box&>())), stipple::Paths)
  IS((stipple::eroded(a<const stipple_paths&>(), a<double>())), stipple::Paths)
  IS((stipple::triangulated(a<const stipple_paths&>())), std::vector<Piece>)
}
}  // namespace stipple

// kit/numerics/fourier.hpp brings in: kit/pulse.hpp wrapper/geometry.hpp
#include <stipple/kit/numerics/fourier.hpp>
namespace stipple {
void uses_35() {
  static_assert(std::is_same_v<stipple::Complex, std::complex<double>>);
  IS((stipple::fourier_size(a<std::size_t>())), std::size_t)
  IS((stipple::fourier_transform(a<std::span<Complex>>(), a<std::size_t>())), void)
  IS((stipple::fourier_transform(a<std::span<Complex>>(), a<std::size_t>(), a<const stipple::Pulse&>())), void) {
    (void)sizeof(stipple::Waves);
    (void)stipple::Waves{a<int>(), a<int>(), a<std::vector<Complex>>()};
    (void)stipple::Waves{.most_x = a<int>(), .most_y = a<int>(), .values = a<std::vector<Complex>>()};
    static_assert(std::is_same_v<decltype(stipple::Waves::most_x), int>);
    static_assert(std::is_same_v<decltype(stipple::Waves::most_y), int>);
    static_assert(std::is_same_v<decltype(stipple::Waves::values), std::vector<Complex>>);
    IS((a<const stipple::Waves&>().index(a<int>(), a<int>())), std::size_t)
    IS((a<const stipple::Waves&>().at(a<int>(), a<int>())), stipple::Complex)
  }
  IS((stipple::scattered_transform(a<const stipple::Box&>(), a<std::span<const double>>(), a<std::span<const double>>(),
                                   a<std::span<const double>>(), a<int>(), a<int>())),
     stipple::Waves)
  IS((stipple::scattered_transform(a<const stipple::Box&>(), a<std::span<const double>>(), a<std::span<const double>>(),
                                   a<std::span<const double>>(), a<int>(), a<int>(), a<const stipple::Pulse&>())),
     stipple::Waves)
}
}  // namespace stipple

// wrapper/call.hpp brings in: abi/call.h wrapper/random.hpp wrapper/value.hpp
#include <stipple/wrapper/call.hpp>
namespace stipple {
void uses_36() {
  {
    (void)sizeof(stipple::Call);
    struct Derived : stipple::Call {
      using stipple::Call::give;
      using stipple::Call::memo;
      using stipple::Call::parallel;
      using stipple::Call::parallel_blocks;
    };
    (void)new stipple::Call(a<const stipple_call*>());
    IS((a<const stipple::Call&>().raw()), const stipple_call*)
    IS((a<const stipple::Call&>().random()), stipple::Random)
    IS((a<const stipple::Call&>().random(a<std::uint64_t>())), stipple::Random)
    IS((a<const stipple::Call&>().coordinates()), std::span<const stipple_coordinate>)
    IS((a<const stipple::Call&>().progress(a<double>())), void)
    IS((a<const stipple::Call&>().warn(a<const char*>(), a<const std::string&>())), void)
    IS((a<const stipple::Call&>().tally(a<const char*>(), a<double>())), void)
    IS((a<const stipple::Call&>().read_file(a<const std::string&>())), void)
    IS((a<const stipple::Call&>().scratch()), std::string)
    IS((a<const stipple::Call&>().wants(a<const char*>())), bool)
  }
}
}  // namespace stipple

// wrapper/gibbs.hpp brings in: abi/gibbs.h wrapper/geometry.hpp
#include <stipple/wrapper/gibbs.hpp>
namespace stipple {
void uses_37() {
  static_assert(std::is_same_v<stipple::Site, stipple_site>);
  IS((stipple::place_of(a<const stipple::Site&>())), stipple::Point)
  static_assert(std::is_same_v<stipple::Statistics, std::array<double, 16U + 1>>);
  (void)stipple::kForbidden;
  {
    (void)sizeof(stipple::GibbsState);
    (void)new stipple::GibbsState(a<stipple_gibbs_state*>(), a<std::size_t>());
    IS((a<const stipple::GibbsState&>().width()), std::size_t)
    IS((a<const stipple::GibbsState&>().separation()), double)
    IS((a<const stipple::GibbsState&>().totals_optional()), bool)
    IS((a<stipple::GibbsState&>().reserve(a<std::size_t>())), void)
    IS((a<stipple::GibbsState&>().attempt(a<const stipple_edit&>(), a<stipple::Statistics&>())), bool)
    IS((a<stipple::GibbsState&>().attempt(a<const stipple_edit&>(), a<double*>())), bool)
    IS((a<stipple::GibbsState&>().insert(a<std::uint32_t>(), a<const stipple::Site&>(), a<stipple::Statistics&>())),
       void)
    IS((a<stipple::GibbsState&>().erase(a<std::uint32_t>(), a<stipple::Statistics&>())), void)
    IS((a<const stipple::GibbsState&>().evaluate(a<std::span<const Site>>(), a<const std::uint32_t*>(), a<double*>())),
       void)
    IS((a<const stipple::GibbsState&>().evaluate(a<const stipple::Site&>())), stipple::Statistics)
    IS((a<const stipple::GibbsState&>().evaluate(a<const stipple::Site&>(), a<std::uint32_t>())), stipple::Statistics)
  }
  {
    (void)sizeof(stipple::Gibbs);
    struct Derived : stipple::Gibbs {
      using stipple::Gibbs::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Gibbs*, Handle<stipple_gibbs_api>*>);
    (void)stipple::Gibbs::id;
    (void)new stipple::Gibbs();
    (void)new stipple::Gibbs(a<stipple::Value>());
    IS((a<const stipple::Gibbs&>().facts()), const stipple_gibbs&)
    IS((a<const stipple::Gibbs&>().statistic_count()), std::size_t)
    IS((a<const stipple::Gibbs&>().interactions()), std::span<const double>)
    IS((a<const stipple::Gibbs&>().independent()), bool)
    IS((a<const stipple::Gibbs&>().log_interaction(a<const double*>())), double)
    IS((a<const stipple::Gibbs&>().start(a<const stipple::Box&>(), a<std::size_t>())), stipple::GibbsState)
  }
}
}  // namespace stipple

// wrapper/options.hpp brings in: abi/parameters.h wrapper/argument.hpp
#include <stipple/wrapper/options.hpp>
namespace stipple {
void uses_38() {
  {
    (void)sizeof(stipple::Option);
    (void)new stipple::Option(a<const char*>(), a<const char*>(), a<stipple::Declaration>());
    IS((a<stipple::Option&>().required()), stipple::Option&)
    IS((a<stipple::Option&>().optional()), stipple::Option&)
    IS((a<stipple::Option&>().fallback(a<double>())), stipple::Option&)
    IS((a<stipple::Option&>().fallback(a<const char*>())), stipple::Option&)
    IS((a<stipple::Option&>().fallback_toml(a<std::string>())), stipple::Option&)
    IS((a<stipple::Option&>().positive()), stipple::Option&)
    IS((a<stipple::Option&>().at_least(a<double>())), stipple::Option&)
    IS((a<stipple::Option&>().at_most(a<double>())), stipple::Option&)
    IS((a<stipple::Option&>().choices(a<std::initializer_list<const char*>>())), stipple::Option&)
    IS((a<stipple::Option&>().or_interface(a<const char*>())), stipple::Option&)
    IS((a<stipple::Option&>().held()), stipple::Option&)
    IS((a<stipple::Option&>().held(a<const char*>())), stipple::Option&)
    IS((a<stipple::Option&>().estimated()), stipple::Option&)
    IS((a<stipple::Option&>().estimated(a<const char*>())), stipple::Option&)
    IS((a<stipple::Option&>().derived()), stipple::Option&)
    IS((a<stipple::Option&>().length()), stipple::Option&)
    IS((a<stipple::Option&>().length(a<std::int32_t>())), stipple::Option&)
    IS((a<const stipple::Option&>().is_parameter()), bool)
    IS((a<const stipple::Option&>().parameter()), stipple_parameter)
    IS((a<const stipple::Option&>().stem()), const char*)
    IS((a<const stipple::Option&>().describe()), stipple_option)
  }
  {
    struct Derived : stipple::OptionList<Box> {
      using stipple::OptionList<Box>::add;
      using stipple::OptionList<Box>::declared;
      using stipple::OptionList<Box>::entries;
      using stipple::OptionList<Box>::include;
      using stipple::OptionList<Box>::read;
    };
  }
  {
    (void)sizeof(stipple::NoOptions);
    IS((stipple::NoOptions::declare(a<OptionList<stipple::NoOptions>&>())), void)
  }
}
}  // namespace stipple

// wrapper/table.hpp brings in: abi/table.h wrapper/argument.hpp
#include <stipple/wrapper/table.hpp>
namespace stipple {
void uses_39() {
  static_assert(std::is_same_v<stipple::Column, stipple_column>);
  IS((stipple::is_missing(a<const stipple::Column&>(), a<std::size_t>())), bool)
  IS((stipple::cell_text(a<const stipple::Column&>(), a<std::size_t>())), std::string) {
    (void)sizeof(stipple::Columns);
    static_assert(std::is_convertible_v<stipple::Columns*, stipple_columns*>);
    (void)new stipple::Columns();
    (void)new stipple::Columns(a<const stipple_columns&>());
    IS((a<const stipple::Columns&>().begin()), const stipple::Column*)
    IS((a<const stipple::Columns&>().end()), const stipple::Column*)
    IS((a<const stipple::Columns&>().find(a<std::string_view>())), const stipple::Column*)
    IS((a<const stipple::Columns&>().names()), std::vector<std::string>)
  }
  {
    (void)sizeof(stipple::Labels);
    (void)new stipple::Labels(a<std::vector<std::string>>());
    IS((a<const stipple::Labels&>().pointers()), std::span<const char* const>)
  }
  {
    (void)sizeof(stipple::ColumnSet);
    struct Derived : stipple::ColumnSet {
      using stipple::ColumnSet::gather;
    };
    IS((a<stipple::ColumnSet&>().numbers(a<std::string>(), a<std::vector<double>>())), stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().codes(a<std::string>(), a<std::vector<std::int32_t>>(),
                                       a<std::span<const char* const>>(), a<stipple::Value>())),
       stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().codes(a<std::string>(), a<std::vector<std::int32_t>>(),
                                       a<std::vector<std::string>>())),
       stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().texts(a<std::string>(), a<const std::vector<std::string>&>())), stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().borrow(a<const stipple::Column&>(), a<std::size_t>(), a<stipple::Value>())),
       stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().borrow(a<const stipple::Columns&>(), a<const stipple::Value&>())), stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().pick(a<const stipple::Columns&>(), a<std::span<const std::size_t>>(),
                                      a<const stipple::Value&>())),
       stipple::ColumnSet&)
    IS((a<stipple::ColumnSet&>().key()), stipple::ColumnSet&)
    IS((a<const stipple::ColumnSet&>().view()), stipple::Columns)
  }
  {
    (void)sizeof(stipple::Table);
    struct Derived : stipple::Table {
      using stipple::Table::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Table*, Handle<stipple_table_api>*>);
    (void)stipple::Table::id;
    (void)new stipple::Table();
    (void)new stipple::Table(a<stipple::Value>());
    IS((a<const stipple::Table&>().columns()), stipple::Columns)
  }
  {
    (void)sizeof(stipple::TableValue);
    using Offers = stipple::TableValue::Offers;
    (void)new stipple::TableValue(a<stipple::ColumnSet>());
    IS((a<const stipple::TableValue&>().table()), stipple::Columns)
  }
  IS((stipple::make_table(a<stipple::ColumnSet>())), stipple::Value)
  IS((stipple::make_row(a<std::initializer_list<std::pair<const char*, double>>>())), stipple::Value)
}
}  // namespace stipple

// kit/geometry/edge_index.hpp brings in: kit/geometry/box_tree.hpp kit/geometry/paths.hpp
#include <stipple/kit/geometry/edge_index.hpp>
namespace stipple {
void uses_40() {
  {
    (void)sizeof(stipple::RingIndex);
    (void)new stipple::RingIndex(a<const stipple_paths&>(), a<double>());
    IS((a<const stipple::RingIndex&>().inside(a<stipple::Point>())), bool)
    IS((a<const stipple::RingIndex&>().near_edge(a<stipple::Point>())), bool)
  }
  {
    (void)sizeof(stipple::SegmentIndex);
    (void)new stipple::SegmentIndex(a<std::vector<Piece>>());
    IS((a<const stipple::SegmentIndex&>().segments()), const std::vector<Piece>&)
    IS((a<const stipple::SegmentIndex&>().tree()), const stipple::BoxTree&)
    IS((a<const stipple::SegmentIndex&>().nearest(a<stipple::Point>())), stipple::Point)
  }
}
}  // namespace stipple

// kit/random/gamma.hpp brings in: wrapper/geometry.hpp wrapper/random.hpp
#include <stipple/kit/random/gamma.hpp>
namespace stipple {
void uses_41() {
  IS((stipple::draw_gamma(a<stipple::Random&>(), a<double>())), double)
  IS((stipple::draw_in_disc(a<stipple::Random&>())), stipple::Point)
  IS((stipple::draw_normal_pair(a<stipple::Random&>())), stipple::Point)
}
}  // namespace stipple

// kit/summaries/curve.hpp brings in: wrapper/table.hpp
#include <stipple/kit/summaries/curve.hpp>
namespace stipple {
void uses_42() {
  {
    (void)sizeof(stipple::Curve);
    (void)new stipple::Curve(a<stipple::Table>(), a<const char*>());
    IS((a<const stipple::Curve&>().size()), std::size_t)
    IS((a<const stipple::Curve&>().values()), std::span<const double>)
    IS((a<const stipple::Curve&>().r(a<std::size_t>())), double)
    IS((a<const stipple::Curve&>().starts(a<std::size_t>())), bool)
    IS((a<const stipple::Curve&>().widths()), std::vector<double>)
    IS((a<const stipple::Curve&>().require_same_grid(a<const stipple::Curve&>(), a<const char*>())), void)
  }
}
}  // namespace stipple

// kit/random/piece_sampler.hpp brings in: kit/random/alias_table.hpp wrapper/geometry.hpp
#include <stipple/kit/random/piece_sampler.hpp>
namespace stipple {
void uses_43() {
  IS((stipple::draw_in(a<const stipple::Piece&>(), a<int>(), a<stipple::Random&>())), stipple::Point) {
    (void)sizeof(stipple::PieceSampler);
    (void)new stipple::PieceSampler();
    (void)new stipple::PieceSampler(a<std::vector<Piece>>(), a<int>());
    (void)new stipple::PieceSampler(a<std::vector<Piece>>(), a<int>(), a<std::span<const double>>());
    IS((a<const stipple::PieceSampler&>().pieces()), const std::vector<Piece>&)
    IS((a<const stipple::PieceSampler&>().mass()), double)
    IS((a<const stipple::PieceSampler&>().choose(a<stipple::Random&>())), std::size_t)
    IS((a<const stipple::PieceSampler&>().draw(a<std::size_t>(), a<stipple::Random&>())), stipple::Point)
    IS((a<const stipple::PieceSampler&>().draw(a<stipple::Random&>())), stipple::Point)
    IS((a<const stipple::PieceSampler&>().draw(a<stipple::Random&>(), a<std::span<double>>(), a<std::span<double>>())),
       void)
  }
}
}  // namespace stipple

// wrapper/cluster.hpp brings in: abi/cluster.h wrapper/geometry.hpp wrapper/random.hpp
#include <stipple/wrapper/cluster.hpp>
namespace stipple {
void uses_44() {
  {
    (void)sizeof(stipple::Cluster);
    struct Derived : stipple::Cluster {
      using stipple::Cluster::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Cluster*, Handle<stipple_cluster_api>*>);
    (void)stipple::Cluster::id;
    (void)new stipple::Cluster();
    (void)new stipple::Cluster(a<stipple::Value>());
    IS((a<const stipple::Cluster&>().cluster()), const stipple_cluster&)
    IS((a<const stipple::Cluster&>().kernel(a<std::span<const double>>(), a<double*>())), void)
    IS((a<const stipple::Cluster&>().displacement(a<stipple::Random&>())), stipple::Point)
  }
}
}  // namespace stipple

// wrapper/field.hpp brings in: abi/field.h wrapper/frame.hpp wrapper/geometry.hpp
#include <stipple/wrapper/field.hpp>
namespace stipple {
void uses_45() {
  static_assert(std::is_same_v<stipple::Lattice, stipple_lattice>);
  static_assert(std::is_same_v<stipple::PieceReceiver, std::function<void(const Piece&, double)>>);
  IS((stipple::lattice_point(a<const stipple::Lattice&>(), a<double>(), a<double>())), stipple::Point) {
    (void)sizeof(stipple::Field);
    struct Derived : stipple::Field {
      using stipple::Field::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Field*, Handle<stipple_field_api>*>);
    (void)stipple::Field::id;
    (void)new stipple::Field();
    (void)new stipple::Field(a<stipple::Value>());
    IS((a<const stipple::Field&>().frame()), stipple::Frame)
    IS((a<const stipple::Field&>().stepwise()), bool)
    IS((a<const stipple::Field&>().resolution()), std::size_t)
    IS((a<const stipple::Field&>().lattice()), const stipple::Lattice&)
    IS((a<const stipple::Field&>().evaluate(a<const stipple::Frame&>(), a<std::span<const double>>(),
                                            a<std::span<const double>>(), a<double*>())),
       void)
    IS((a<const stipple::Field&>().at(a<const stipple::Frame&>(), a<std::span<const double>>(),
                                      a<std::span<const double>>())),
       std::vector<double>)
    IS((a<const stipple::Field&>().cut(a<const stipple::Frame&>(), a<int>(), a<std::span<const Piece>>(),
                                       a<const stipple::PieceReceiver&>())),
       void)
  }
}
}  // namespace stipple

// wrapper/gibbs_state.hpp brings in: wrapper/gibbs.hpp wrapper/slot_grid.hpp
#include <stipple/wrapper/gibbs_state.hpp>
namespace stipple {
void uses_46() {
  {
    (void)sizeof(stipple::Neighbour);
    (void)stipple::Neighbour{a<stipple::Point>(), a<double>(), a<double>(), a<std::uint32_t>(), a<std::uint32_t>()};
    (void)stipple::Neighbour{.offset = a<stipple::Point>(),
                             .squared_distance = a<double>(),
                             .mark = a<double>(),
                             .count = a<std::uint32_t>(),
                             .slot = a<std::uint32_t>()};
    static_assert(std::is_same_v<decltype(stipple::Neighbour::offset), stipple::Point>);
    static_assert(std::is_same_v<decltype(stipple::Neighbour::squared_distance), double>);
    static_assert(std::is_same_v<decltype(stipple::Neighbour::mark), double>);
    static_assert(std::is_same_v<decltype(stipple::Neighbour::count), std::uint32_t>);
    static_assert(std::is_same_v<decltype(stipple::Neighbour::slot), std::uint32_t>);
  }
  static_assert(std::is_same_v<stipple::Neighbours, std::span<const Neighbour>>);
  {
    (void)sizeof(stipple::Bracket);
    (void)stipple::Bracket{a<double>(), a<double>()};
    (void)stipple::Bracket{.least = a<double>(), .most = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::Bracket::least), double>);
    static_assert(std::is_same_v<decltype(stipple::Bracket::most), double>);
  }
  { using stipple::InteractionState; }
}
}  // namespace stipple

// kit/fields/gaussian_field.hpp brings in: kit/numerics/fourier.hpp wrapper/random.hpp
#include <stipple/kit/fields/gaussian_field.hpp>
namespace stipple {
void uses_47() {
  {
    (void)sizeof(stipple::GaussianField);
    (void)stipple::GaussianField::kTolerance;
    (void)new stipple::GaussianField(a<std::size_t>(), a<std::size_t>(), a<const std::function<double(double)>&>());
    (void)new stipple::GaussianField(a<std::size_t>(), a<std::size_t>(), a<const std::function<double(double)>&>(),
                                     a<const stipple::Pulse&>());
    IS((a<const stipple::GaussianField&>().error()), double)
    IS((a<const stipple::GaussianField&>().draw(a<stipple::Random&>())), std::vector<double>)
    IS((a<const stipple::GaussianField&>().draw(a<stipple::Random&>(), a<const stipple::Pulse&>())),
       std::vector<double>)
  }
}
}  // namespace stipple

// wrapper/domain.hpp brings in: abi/domain.h wrapper/frame.hpp wrapper/geometry.hpp wrapper/random.hpp
#include <stipple/wrapper/domain.hpp>
namespace stipple {
void uses_48() {
  {
    (void)sizeof(stipple::Domain);
    struct Derived : stipple::Domain {
      using stipple::Domain::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Domain*, Handle<stipple_domain_api>*>);
    (void)stipple::Domain::id;
    (void)new stipple::Domain();
    (void)new stipple::Domain(a<stipple::Value>());
    (void)new stipple::Domain(a<const stipple_value*>());
    IS((a<const stipple::Domain&>().facts()), const stipple_domain&)
    IS((a<const stipple::Domain&>().frame()), stipple::Frame)
    IS((a<const stipple::Domain&>().dimension()), int)
    IS((a<const stipple::Domain&>().measure()), double)
    IS((a<const stipple::Domain&>().bounds()), const stipple::Box&)
    IS((a<const stipple::Domain&>().pieces()), std::span<const Piece>)
    IS((a<const stipple::Domain&>().draw(a<stipple::Random&>(), a<std::span<double>>(), a<std::span<double>>())), void)
    IS((a<const stipple::Domain&>().contains(a<stipple::Point>())), bool)
    IS((a<const stipple::Domain&>().snap(a<stipple::Point>())), stipple::Point)
    IS((a<const stipple::Domain&>().edge_distance(a<stipple::Point>())), double)
  }
}
}  // namespace stipple

// wrapper/trend.hpp brings in: abi/trend.h wrapper/field.hpp
#include <stipple/wrapper/trend.hpp>
namespace stipple {
void uses_49() {
  {
    (void)sizeof(stipple::TrendTerms);
    (void)stipple::TrendTerms{a<stipple::Field>(), a<double>(), a<std::vector<Field>>(), a<std::vector<std::string>>(),
                              a<std::vector<double>>()};
    (void)stipple::TrendTerms{.offset = a<stipple::Field>(),
                              .intercept = a<double>(),
                              .covariates = a<std::vector<Field>>(),
                              .names = a<std::vector<std::string>>(),
                              .coefficients = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::TrendTerms::offset), stipple::Field>);
    static_assert(std::is_same_v<decltype(stipple::TrendTerms::intercept), double>);
    static_assert(std::is_same_v<decltype(stipple::TrendTerms::covariates), std::vector<Field>>);
    static_assert(std::is_same_v<decltype(stipple::TrendTerms::names), std::vector<std::string>>);
    static_assert(std::is_same_v<decltype(stipple::TrendTerms::coefficients), std::vector<double>>);
    IS((stipple::TrendTerms::of_weight(a<stipple::Field>())), stipple::TrendTerms)
    IS((a<const stipple::TrendTerms&>().flat()), bool)
    IS((a<const stipple::TrendTerms&>().shape()), stipple::TrendTerms)
  }
  {
    (void)sizeof(stipple::Trend);
    struct Derived : stipple::Trend {
      using stipple::Trend::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Trend*, Handle<stipple_trend_api>*>);
    (void)stipple::Trend::id;
    (void)new stipple::Trend();
    (void)new stipple::Trend(a<stipple::Value>());
    IS((a<const stipple::Trend&>().terms()), stipple::TrendTerms)
  }
}
}  // namespace stipple

// kit/geometry/shapes.hpp brings in: kit/geometry/paths.hpp wrapper/domain.hpp
#include <stipple/kit/geometry/shapes.hpp>
namespace stipple {
void uses_50() {
  {
    (void)sizeof(stipple::Shape);
    using Offers = stipple::Shape::Offers;
    struct Derived : stipple::Shape {
      using stipple::Shape::facts_;
      std::span<const Piece> pieces() const override;
      void draw(stipple::Random&, std::span<double>, std::span<double>) const override;
      bool contains(stipple::Point) const override;
      bool holds(stipple::Point) const override;
      stipple::Point snap(stipple::Point) const override;
      double edge_distance(stipple::Point) const override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<const stipple::Shape&>().domain()), const stipple::Shape&)
    IS((a<const stipple::Shape&>().facts()), const stipple_domain&)
    IS((a<const stipple::Shape&>().pieces()), std::span<const Piece>)
    IS((a<const stipple::Shape&>().draw(a<stipple::Random&>(), a<std::span<double>>(), a<std::span<double>>())), void)
    IS((a<const stipple::Shape&>().contains(a<stipple::Point>())), bool)
    IS((a<const stipple::Shape&>().holds(a<stipple::Point>())), bool)
    IS((a<const stipple::Shape&>().snap(a<stipple::Point>())), stipple::Point)
    IS((a<const stipple::Shape&>().edge_distance(a<stipple::Point>())), double)
  }
  {
    (void)sizeof(stipple::SharedShape);
    (void)stipple::SharedShape{a<stipple::Value>(), a<const stipple::Shape*>()};
    (void)stipple::SharedShape{.value = a<stipple::Value>(), .shape = a<const stipple::Shape*>()};
    static_assert(std::is_same_v<decltype(stipple::SharedShape::value), stipple::Value>);
    static_assert(std::is_same_v<decltype(stipple::SharedShape::shape), const stipple::Shape*>);
    IS((a<const stipple::SharedShape&>().operator->()), const stipple::Shape*)
  }
  {
    (void)sizeof(stipple::CurvedOutline);
    (void)stipple::CurvedOutline{a<stipple::Paths>(), a<double>()};
    (void)stipple::CurvedOutline{.file = a<stipple::Paths>(), .tolerance = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::CurvedOutline::file), stipple::Paths>);
    static_assert(std::is_same_v<decltype(stipple::CurvedOutline::tolerance), double>);
  }
  IS((stipple::make_polygons(a<stipple::Frame>(), a<stipple::Paths>())), stipple::SharedShape)
  IS((stipple::make_polygons(a<stipple::Frame>(), a<stipple::Paths>(), a<stipple::CurvedOutline>(),
                             a<stipple::Domain>())),
     stipple::SharedShape)
  IS((stipple::make_network(a<stipple::Frame>(), a<stipple::Paths>(), a<stipple::SharedShape>())), stipple::SharedShape)
  IS((stipple::edge_tolerance(a<const stipple::Box&>(), a<const stipple::Frame&>())), double)
}
}  // namespace stipple

// kit/random/parameter_draw.hpp brings in: wrapper/call.hpp wrapper/options.hpp wrapper/parameters.hpp
#include <stipple/kit/random/parameter_draw.hpp>
namespace stipple {
void uses_51() {
  {
    (void)sizeof(stipple::ParameterDrawOptions);
    (void)stipple::ParameterDrawOptions{a<std::string>()};
    (void)stipple::ParameterDrawOptions{.parameters = a<std::string>()};
    static_assert(std::is_same_v<decltype(stipple::ParameterDrawOptions::parameters), std::string>);
    IS((stipple::ParameterDrawOptions::declare(a<OptionList<stipple::ParameterDrawOptions>&>())), void)
    IS((a<const stipple::ParameterDrawOptions&>().model_for(a<const stipple::Call&>(), a<const stipple::Value&>(),
                                                            a<stipple::Random&>())),
       stipple::Value)
  }
}
}  // namespace stipple

// wrapper/component.hpp brings in: abi/plugin.h wrapper/call.hpp wrapper/options.hpp
#include <stipple/wrapper/component.hpp>
#ifndef STIPPLE_PLUGIN
#error STIPPLE_PLUGIN is gone
#endif
namespace stipple {
void uses_52() {
  {
    (void)sizeof(stipple::ResultList);
    struct Derived : stipple::ResultList {
      using stipple::ResultList::main;
      using stipple::ResultList::side;
    };
    IS((a<const stipple::ResultList&>().all()), const std::vector<stipple_result>&)
  }
  { using stipple::DescribedAs; }
  { using stipple::Descriptor; }
  IS((stipple::add_component(a<const stipple_component&>())), void) { using stipple::Register; }
}
}  // namespace stipple

// wrapper/partition.hpp brings in: abi/partition.h wrapper/domain.hpp
#include <stipple/wrapper/partition.hpp>
namespace stipple {
void uses_53() {
  {
    (void)sizeof(stipple::Partition);
    struct Derived : stipple::Partition {
      using stipple::Partition::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Partition*, Handle<stipple_partition_api>*>);
    (void)stipple::Partition::id;
    (void)new stipple::Partition();
    (void)new stipple::Partition(a<stipple::Value>());
    IS((a<const stipple::Partition&>().frame()), stipple::Frame)
    IS((a<const stipple::Partition&>().dimension()), int)
    IS((a<const stipple::Partition&>().bounds()), const stipple::Box&)
    IS((a<const stipple::Partition&>().size()), std::size_t)
    IS((a<const stipple::Partition&>().names()), std::span<const char* const>)
    IS((a<const stipple::Partition&>().measures()), std::span<const double>)
    IS((a<const stipple::Partition&>().part(a<std::size_t>())), stipple::Domain)
    IS((a<const stipple::Partition&>().locate(a<std::span<const double>>(), a<std::span<const double>>())),
       std::vector<std::int32_t>)
  }
}
}  // namespace stipple

// wrapper/serial.hpp brings in: wrapper/component.hpp
#include <stipple/wrapper/serial.hpp>
namespace stipple {
void uses_54() {
  {
    (void)sizeof(stipple::Inputs);
    (void)new stipple::Inputs(a<const stipple_inputs*>());
    IS((a<const stipple::Inputs&>().size()), std::size_t)
    IS((a<const stipple::Inputs&>().operator[](a<std::size_t>())), stipple::Value)
  }
  {
    (void)sizeof(stipple::ByteWriter);
    struct Derived : stipple::ByteWriter {
      using stipple::ByteWriter::array;
      using stipple::ByteWriter::number;
    };
    (void)new stipple::ByteWriter(a<stipple_byte_receiver>(), a<void*>());
    (void)new stipple::ByteWriter(a<std::string&>());
    IS((a<const stipple::ByteWriter&>().text(a<std::string_view>())), void)
  }
  {
    (void)sizeof(stipple::ByteReader);
    struct Derived : stipple::ByteReader {
      using stipple::ByteReader::array;
      using stipple::ByteReader::number;
    };
    (void)new stipple::ByteReader(a<std::string_view>());
    IS((a<stipple::ByteReader&>().text()), std::string_view)
    IS((stipple::ByteReader::require(a<bool>())), void)
  }
  {
    (void)sizeof(stipple::Coding);
    struct Derived : stipple::Coding {
      using stipple::Coding::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Coding*, Handle<stipple_coding_api>*>);
    (void)stipple::Coding::id;
    (void)new stipple::Coding(a<stipple::Value>());
    IS((a<const stipple::Coding&>().write(a<const stipple::Value&>(), a<const stipple_inputs&>(),
                                          a<stipple_byte_receiver>(), a<void*>())),
       bool)
    IS((a<const stipple::Coding&>().read(a<std::string_view>(), a<const stipple_inputs&>())), stipple::Value)
  }
  { using stipple::CodecComponent; }
}
}  // namespace stipple

// kit/summaries/edge_correction.hpp brings in: kit/geometry/edge_index.hpp wrapper/domain.hpp
#include <stipple/kit/summaries/edge_correction.hpp>
namespace stipple {
void uses_55() {
  {
    (void)sizeof(stipple::SetCovariance);
    (void)new stipple::SetCovariance(a<const stipple::Domain&>(), a<double>());
    IS((a<const stipple::SetCovariance&>().rectangular()), bool)
    IS((a<const stipple::SetCovariance&>().per_side()), stipple::Point)
    IS((a<const stipple::SetCovariance&>().share(a<stipple::Point>())), double)
  }
  {
    (void)sizeof(stipple::CircleShare);
    (void)new stipple::CircleShare(a<stipple::Domain>());
    IS((a<const stipple::CircleShare&>().share(a<stipple::Point>(), a<double>())), double)
  }
}
}  // namespace stipple

// wrapper/simulate.hpp brings in: abi/simulate.h wrapper/call.hpp wrapper/domain.hpp
#include <stipple/wrapper/simulate.hpp>
namespace stipple {
void uses_56() {
  {
    (void)sizeof(stipple::Simulate);
    struct Derived : stipple::Simulate {
      using stipple::Simulate::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Simulate*, Handle<stipple_simulate_api>*>);
    (void)stipple::Simulate::id;
    (void)new stipple::Simulate();
    (void)new stipple::Simulate(a<stipple::Value>());
    IS((a<const stipple::Simulate&>().simulate(a<const stipple::Call&>(), a<const stipple::Domain&>(),
                                               a<stipple::Random&>())),
       stipple::Value)
  }
}
}  // namespace stipple

// wrapper/sink.hpp brings in: abi/sink.h wrapper/component.hpp
#include <stipple/wrapper/sink.hpp>
namespace stipple {
void uses_57() {
  static_assert(std::is_same_v<stipple::Series, stipple_series>);
  IS((stipple::axes_of(a<const stipple::Series&>())), std::span<const stipple_axis>)
  IS((stipple::cell_count(a<const stipple::Series&>())), std::size_t)
  IS((stipple::coordinates_of(a<const stipple::Series&>(), a<std::size_t>())), std::vector<stipple_coordinate>) {
    (void)sizeof(stipple::Sink);
    struct Derived : stipple::Sink {
      using stipple::Sink::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Sink*, Handle<stipple_sink_api>*>);
    (void)stipple::Sink::id;
    (void)new stipple::Sink(a<stipple::Value>());
    IS((a<const stipple::Sink&>().open(a<const stipple::Call&>(), a<const char*>(), a<std::span<const Series>>())),
       stipple_writer*)
  }
  { using stipple::SinkComponent; }
}
}  // namespace stipple

// kit/fields/far_fields.hpp brings in: wrapper/domain.hpp wrapper/trend.hpp
#include <stipple/kit/fields/far_fields.hpp>
namespace stipple {
void uses_58() {
  IS((stipple::far_field_text(a<const stipple::TrendTerms&>(), a<const char*>(), a<const stipple::Box&>(),
                              a<const stipple::Frame&>())),
     std::string) {
    using stipple::explaining_far_fields;
  }
}
}  // namespace stipple

// kit/geometry/partitions.hpp brings in: kit/geometry/shapes.hpp wrapper/partition.hpp
#include <stipple/kit/geometry/partitions.hpp>
namespace stipple {
void uses_59() {
  IS((stipple::make_partition(a<stipple::Frame>(), a<std::vector<std::string>>(), a<std::vector<SharedShape>>())),
     stipple::Partition)
  IS((stipple::make_partition(a<stipple::Frame>(), a<std::vector<std::string>>(), a<std::vector<SharedShape>>(),
                              a<stipple::Value>())),
     stipple::Partition)
  IS((stipple::partition_network(a<const stipple::Domain&>(), a<std::vector<std::string>>(),
                                 a<std::vector<SharedShape>>(), a<bool>())),
     stipple::Partition)
}
}  // namespace stipple

// kit/random/trend_values.hpp brings in: wrapper/domain.hpp wrapper/trend.hpp
#include <stipple/kit/random/trend_values.hpp>
namespace stipple {
void uses_60() {
  IS((stipple::fields_of(a<const stipple::TrendTerms&>())), std::vector<Field>)
  IS((stipple::is_stepwise(a<const stipple::TrendTerms&>())), bool)
  IS((stipple::smooth_side(a<const stipple::TrendTerms&>(), a<const stipple::Box&>())), double)
  IS((stipple::log_trend(a<const stipple::TrendTerms&>(), a<const stipple::Frame&>(), a<std::span<const double>>(),
                         a<std::span<const double>>(), a<double*>())),
     void)
  IS((stipple::cut_by_trend(a<const stipple::TrendTerms&>(), a<const stipple::Domain&>(),
                            a<const stipple::PieceReceiver&>())),
     void) {
    (void)sizeof(stipple::TrendKey);
    (void)new stipple::TrendKey(a<const stipple::TrendTerms&>(), a<const stipple::Value&>());
    static_assert(std::is_same_v<decltype(stipple::TrendKey::values), std::vector<const stipple_value*>>);
    static_assert(std::is_same_v<decltype(stipple::TrendKey::numbers), std::string>);
  }
  IS((stipple::place_text(a<const stipple::Frame&>(), a<stipple::Point>())), std::string)
}
}  // namespace stipple

// kit/geometry/cutting.hpp brings in: kit/geometry/edge_index.hpp wrapper/partition.hpp
#include <stipple/kit/geometry/cutting.hpp>
namespace stipple {
void uses_61() {
  {
    (void)sizeof(stipple::Fragment);
    (void)new stipple::Fragment(a<const stipple::Piece&>(), a<const stipple::Piece&>(), a<int>());
    IS((a<const stipple::Fragment&>().empty()), bool)
    IS((a<const stipple::Fragment&>().image_bounds()), stipple::Box)
    IS((a<const stipple::Fragment&>().image_segment()), stipple::Piece)
    IS((a<const stipple::Fragment&>().home_of(a<stipple::Point>())), stipple::Point)
    IS((a<stipple::Fragment&>().split_off(a<stipple::Point>(), a<stipple::Point>())), stipple::Fragment)
    IS((a<stipple::Fragment&>().keep_within(a<const stipple::Piece&>())), void)
    IS((a<const stipple::Fragment&>().each_piece(a<const std::function<void(const Piece&)>&>())), void)
  }
  static_assert(std::is_same_v<stipple::CellVisitor, std::function<void(const Fragment&, std::size_t, std::size_t)>>);
  IS((stipple::cut_by_cells(a<stipple::Fragment>(), a<std::size_t>(), a<std::size_t>(),
                            a<const stipple::CellVisitor&>())),
     void)
  IS((stipple::cut_by_grid(a<std::span<const Piece>>(), a<int>(), a<const stipple::Box&>(), a<double>())),
     std::vector<Piece>)
  static_assert(std::is_same_v<stipple::Mapping, std::function<void(std::span<double>, std::span<double>)>>);
  IS((stipple::each_fragment(a<std::span<const Piece>>(), a<int>(), a<const stipple::Mapping&>(), a<double>(),
                             a<const std::function<void(const Fragment&)>&>())),
     void)
  IS((stipple::edges_of(a<const stipple::Partition&>())), stipple::SegmentIndex)
  IS((stipple::split_at_crossings(a<const stipple::Piece&>(), a<const stipple::SegmentIndex&>())), std::vector<Piece>)
}
}  // namespace stipple

// kit/gis/gis.hpp brings in: kit/file_limits.hpp kit/geometry/paths.hpp kit/pulse.hpp wrapper/field.hpp
// wrapper/table.hpp
#include <stipple/kit/gis/gis.hpp>
namespace stipple {
void uses_62() {
  {
    (void)sizeof(stipple::Feature);
    (void)stipple::Feature{a<stipple::Paths>(), a<stipple::Paths>(), a<std::vector<Point>>(),
                           a<std::vector<std::string>>()};
    (void)stipple::Feature{.polygons = a<stipple::Paths>(),
                           .lines = a<stipple::Paths>(),
                           .points = a<std::vector<Point>>(),
                           .cells = a<std::vector<std::string>>()};
    static_assert(std::is_same_v<decltype(stipple::Feature::polygons), stipple::Paths>);
    static_assert(std::is_same_v<decltype(stipple::Feature::lines), stipple::Paths>);
    static_assert(std::is_same_v<decltype(stipple::Feature::points), std::vector<Point>>);
    static_assert(std::is_same_v<decltype(stipple::Feature::cells), std::vector<std::string>>);
  }
  {
    (void)sizeof(stipple::Layer);
    (void)stipple::Layer{a<std::string>(),
                         a<std::string>(),
                         a<bool>(),
                         a<std::string>(),
                         a<std::vector<std::string>>(),
                         a<std::vector<bool>>(),
                         a<std::vector<Feature>>(),
                         a<std::vector<std::string>>(),
                         a<std::vector<std::string>>()};
    (void)stipple::Layer{.name = a<std::string>(),
                         .crs = a<std::string>(),
                         .crs_assumed = a<bool>(),
                         .encoding = a<std::string>(),
                         .columns = a<std::vector<std::string>>(),
                         .text_columns = a<std::vector<bool>>(),
                         .features = a<std::vector<Feature>>(),
                         .files = a<std::vector<std::string>>(),
                         .warnings = a<std::vector<std::string>>()};
    static_assert(std::is_same_v<decltype(stipple::Layer::name), std::string>);
    static_assert(std::is_same_v<decltype(stipple::Layer::crs), std::string>);
    static_assert(std::is_same_v<decltype(stipple::Layer::crs_assumed), bool>);
    static_assert(std::is_same_v<decltype(stipple::Layer::encoding), std::string>);
    static_assert(std::is_same_v<decltype(stipple::Layer::columns), std::vector<std::string>>);
    static_assert(std::is_same_v<decltype(stipple::Layer::text_columns), std::vector<bool>>);
    static_assert(std::is_same_v<decltype(stipple::Layer::features), std::vector<Feature>>);
    static_assert(std::is_same_v<decltype(stipple::Layer::files), std::vector<std::string>>);
    static_assert(std::is_same_v<decltype(stipple::Layer::warnings), std::vector<std::string>>);
  }
  {
    (void)sizeof(stipple::LayerReading);
    (void)stipple::LayerReading{a<stipple::Pulse>(), a<double>(), a<double>(), a<bool>()};
    (void)stipple::LayerReading{.pulse = a<stipple::Pulse>(),
                                .most_features = a<double>(),
                                .most_corners = a<double>(),
                                .wants_shapes = a<bool>()};
    static_assert(std::is_same_v<decltype(stipple::LayerReading::pulse), stipple::Pulse>);
    static_assert(std::is_same_v<decltype(stipple::LayerReading::most_features), double>);
    static_assert(std::is_same_v<decltype(stipple::LayerReading::most_corners), double>);
    static_assert(std::is_same_v<decltype(stipple::LayerReading::wants_shapes), bool>);
  }
  {
    (void)sizeof(stipple::Raster);
    using Window = stipple::Raster::Window;
    (void)stipple::Raster{
        a<std::string>(), a<stipple::Lattice>(),         a<int>(),
        a<std::size_t>(), a<std::vector<std::string>>(), a<std::function<void(const Window&, double*)>>()};
    (void)stipple::Raster{.crs = a<std::string>(),
                          .lattice = a<stipple::Lattice>(),
                          .bands = a<int>(),
                          .block_rows = a<std::size_t>(),
                          .files = a<std::vector<std::string>>(),
                          .read = a<std::function<void(const Window&, double*)>>()};
    {
      (void)sizeof(stipple::Raster::Window);
      (void)stipple::Raster::Window{a<std::size_t>(), a<std::size_t>(), a<std::size_t>(), a<std::size_t>()};
      (void)stipple::Raster::Window{
          .column = a<std::size_t>(), .row = a<std::size_t>(), .columns = a<std::size_t>(), .rows = a<std::size_t>()};
      static_assert(std::is_same_v<decltype(stipple::Raster::Window::column), std::size_t>);
      static_assert(std::is_same_v<decltype(stipple::Raster::Window::row), std::size_t>);
      static_assert(std::is_same_v<decltype(stipple::Raster::Window::columns), std::size_t>);
      static_assert(std::is_same_v<decltype(stipple::Raster::Window::rows), std::size_t>);
    }
    static_assert(std::is_same_v<decltype(stipple::Raster::crs), std::string>);
    static_assert(std::is_same_v<decltype(stipple::Raster::lattice), stipple::Lattice>);
    static_assert(std::is_same_v<decltype(stipple::Raster::bands), int>);
    static_assert(std::is_same_v<decltype(stipple::Raster::block_rows), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::Raster::files), std::vector<std::string>>);
    static_assert(std::is_same_v<decltype(stipple::Raster::read), std::function<void(const Window&, double*)>>);
  }
  {
    (void)sizeof(stipple::LayerWriter);
    struct Derived : stipple::LayerWriter {
      void add_points(const stipple::Columns&, const stipple::Columns&, const double*, const double*) override;
      void add_shapes(const stipple::Columns&, const stipple::Columns&, const std::vector<Paths>&) override;
      void finish() override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<stipple::LayerWriter&>().add_points(a<const stipple::Columns&>(), a<const stipple::Columns&>(),
                                              a<const double*>(), a<const double*>())),
       void)
    IS((a<stipple::LayerWriter&>().add_shapes(a<const stipple::Columns&>(), a<const stipple::Columns&>(),
                                              a<const std::vector<Paths>&>())),
       void)
    IS((a<stipple::LayerWriter&>().finish()), void)
    static_assert(std::is_same_v<decltype(stipple::LayerWriter::pulse), stipple::Pulse>);
  }
  {
    (void)sizeof(stipple::RasterWriter);
    struct Derived : stipple::RasterWriter {
      void add_band(const std::string&, const double*) override;
      void finish() override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<stipple::RasterWriter&>().add_band(a<const std::string&>(), a<const double*>())), void)
    IS((a<stipple::RasterWriter&>().finish()), void)
  }
  {
    (void)sizeof(stipple::Gis);
    struct Derived : stipple::Gis {
      stipple::Layer read_layer(const std::string&, const std::string&, const stipple::LayerReading&) const override;
      std::vector<std::string> layer_names(const std::string&, const stipple::Pulse&) const override;
      stipple::Raster open_raster(const std::string&, int, const stipple::Pulse&) const override;
      std::string parse_crs(const std::string&) const override;
      bool is_geographic(const std::string&) const override;
      stipple::Frame make_frame(const std::string&, std::span<const Point>) const override;
      std::unique_ptr<LayerWriter> write_layer(const std::string&, const std::string&) const override;
      std::unique_ptr<RasterWriter> write_raster(const std::string&, const std::string&, const stipple::Lattice&,
                                                 std::size_t) const override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<const stipple::Gis&>().read_layer(a<const std::string&>(), a<const std::string&>(),
                                            a<const stipple::LayerReading&>())),
       stipple::Layer)
    IS((a<const stipple::Gis&>().read_layer(a<const std::string&>(), a<const std::string&>())), stipple::Layer)
    IS((a<const stipple::Gis&>().layer_names(a<const std::string&>(), a<const stipple::Pulse&>())),
       std::vector<std::string>)
    IS((a<const stipple::Gis&>().open_raster(a<const std::string&>(), a<int>(), a<const stipple::Pulse&>())),
       stipple::Raster)
    IS((a<const stipple::Gis&>().parse_crs(a<const std::string&>())), std::string)
    IS((a<const stipple::Gis&>().is_geographic(a<const std::string&>())), bool)
    IS((a<const stipple::Gis&>().make_frame(a<const std::string&>(), a<std::span<const Point>>())), stipple::Frame)
    IS((a<const stipple::Gis&>().write_layer(a<const std::string&>(), a<const std::string&>())),
       std::unique_ptr<LayerWriter>)
    IS((a<const stipple::Gis&>().write_raster(a<const std::string&>(), a<const std::string&>(),
                                              a<const stipple::Lattice&>(), a<std::size_t>())),
       std::unique_ptr<RasterWriter>)
  }
  IS((stipple::gis()), const stipple::Gis&)
}
}  // namespace stipple

// kit/summaries/intensity.hpp brings in: kit/random/trend_values.hpp
#include <stipple/kit/summaries/intensity.hpp>
namespace stipple {
void uses_63() {
  {
    (void)sizeof(stipple::HeldIntensity);
    (void)new stipple::HeldIntensity(a<stipple::TrendTerms>(), a<stipple::Frame>());
    IS((a<const stipple::HeldIntensity&>().trend()), const stipple::TrendTerms&)
    IS((a<const stipple::HeldIntensity&>().times(a<double>())), stipple::HeldIntensity)
    IS((a<const stipple::HeldIntensity&>().at(a<stipple::Point>())), double)
    IS((a<const stipple::HeldIntensity&>().at(a<std::span<const double>>(), a<std::span<const double>>())),
       std::vector<double>)
  }
}
}  // namespace stipple

// kit/fields/cell_limit.hpp brings in: wrapper/call.hpp wrapper/field.hpp wrapper/partition.hpp
#include <stipple/kit/fields/cell_limit.hpp>
namespace stipple {
void uses_64() {
  IS((stipple::require_cells_within_limit(a<const stipple::Call&>(), a<const std::vector<Field>&>(),
                                          a<const stipple::Partition&>())),
     void)
  IS((stipple::require_cells_within_limit(a<const stipple::Call&>(), a<const std::vector<Field>&>(),
                                          a<const stipple::Partition&>(), a<const std::vector<bool>&>())),
     void)
}
}  // namespace stipple

// kit/geometry/projection.hpp brings in: kit/geometry/cutting.hpp
#include <stipple/kit/geometry/projection.hpp>
namespace stipple {
void uses_65() {
  IS((stipple::mapped(a<const stipple_paths&>(), a<const stipple::Mapping&>(), a<double>())), stipple::Paths)
  IS((stipple::file_outline(a<const stipple::Domain&>())), stipple::Paths)
}
}  // namespace stipple

// kit/gis/backend.hpp brings in: kit/gis/gis.hpp
#include <stipple/kit/gis/backend.hpp>
namespace stipple {
void uses_66() {
  using namespace stipple::gdal;
  { using stipple::gdal::Freeing; }
  { using stipple::gdal::Owned; }
  static_assert(std::is_same_v<stipple::gdal::Dataset, Owned<GDALClose>>);
  static_assert(std::is_same_v<stipple::gdal::Reference, Owned<OSRRelease>>);
  static_assert(std::is_same_v<stipple::gdal::File, std::unique_ptr<VSILFILE, Freeing<VSIFCloseL>>>);
}
}  // namespace stipple

// wrapper/points.hpp brings in: abi/points.h wrapper/domain.hpp wrapper/lazy.hpp wrapper/table.hpp
#include <stipple/wrapper/points.hpp>
namespace stipple {
void uses_67() {
  {
    (void)sizeof(stipple::Coordinates);
    (void)stipple::Coordinates{a<std::vector<double>>(), a<std::vector<double>>()};
    (void)stipple::Coordinates{.x = a<std::vector<double>>(), .y = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::Coordinates::x), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::Coordinates::y), std::vector<double>>);
    IS((a<const stipple::Coordinates&>().size()), std::size_t)
    IS((a<const stipple::Coordinates&>().operator[](a<std::size_t>())), stipple::Point)
    IS((a<stipple::Coordinates&>().resize(a<std::size_t>())), void)
    IS((a<stipple::Coordinates&>().set(a<std::size_t>(), a<stipple::Point>())), void)
    IS((a<stipple::Coordinates&>().push_back(a<stipple::Point>())), void)
  }
  {
    (void)sizeof(stipple::Pattern);
    static_assert(std::is_convertible_v<stipple::Pattern*, stipple::Coordinates*>);
    static_assert(std::is_same_v<decltype(stipple::Pattern::marks), stipple::ColumnSet>);
    static_assert(std::is_same_v<decltype(stipple::Pattern::frame), stipple::Frame>);
    static_assert(std::is_same_v<decltype(stipple::Pattern::domain), stipple::Value>);
    static_assert(std::is_same_v<decltype(stipple::Pattern::regions), stipple::Value>);
    static_assert(std::is_same_v<decltype(stipple::Pattern::simulated), bool>);
    IS((stipple::Pattern::on(a<const stipple::Domain&>())), stipple::Pattern)
  }
  {
    (void)sizeof(stipple::Points);
    struct Derived : stipple::Points {
      using stipple::Points::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Points*, Handle<stipple_points_api>*>);
    (void)stipple::Points::id;
    (void)new stipple::Points();
    (void)new stipple::Points(a<stipple::Value>());
    IS((a<const stipple::Points&>().size()), std::size_t)
    IS((a<const stipple::Points&>().x()), std::span<const double>)
    IS((a<const stipple::Points&>().y()), std::span<const double>)
    IS((a<const stipple::Points&>().operator[](a<std::size_t>())), stipple::Point)
    IS((a<const stipple::Points&>().marks()), stipple::Columns)
    IS((a<const stipple::Points&>().frame()), stipple::Frame)
    IS((a<const stipple::Points&>().domain()), stipple::Domain)
    IS((a<const stipple::Points&>().regions()), stipple::Value)
    IS((a<const stipple::Points&>().simulated()), bool)
    IS((a<const stipple::Points&>().in(a<const stipple::Frame&>())), stipple::Coordinates)
    IS((a<const stipple::Points&>().blank()), stipple::Pattern)
    IS((a<const stipple::Points&>().subset(a<std::span<const std::size_t>>())), stipple::Pattern)
  }
  {
    (void)sizeof(stipple::PointsValue);
    using Offers = stipple::PointsValue::Offers;
    (void)new stipple::PointsValue(a<stipple::Pattern>());
    IS((a<const stipple::PointsValue&>().points()), stipple_points)
    IS((a<const stipple::PointsValue&>().table()), stipple::Columns)
  }
  IS((stipple::make_points(a<stipple::Pattern>())), stipple::Value)
}
}  // namespace stipple

// kit/summaries/places.hpp brings in: wrapper/points.hpp
#include <stipple/kit/summaries/places.hpp>
namespace stipple {
void uses_68() { IS((stipple::even_places(a<const stipple::Domain&>(), a<double>())), stipple::Coordinates) }
}  // namespace stipple

// kit/hidden/mesh.hpp brings in: wrapper/call.hpp wrapper/partition.hpp wrapper/trend.hpp
#include <stipple/kit/hidden/mesh.hpp>
namespace stipple {
void uses_69() {
  {
    (void)sizeof(stipple::CellGrid);
    static_assert(std::is_same_v<decltype(stipple::CellGrid::corner), stipple::Point>);
    static_assert(std::is_same_v<decltype(stipple::CellGrid::side), double>);
    static_assert(std::is_same_v<decltype(stipple::CellGrid::columns), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::CellGrid::rows), std::size_t>);
    (void)new stipple::CellGrid(a<const stipple::Box&>(), a<double>());
    IS((a<const stipple::CellGrid&>().size()), std::size_t)
    IS((a<const stipple::CellGrid&>().column_of(a<double>())), std::size_t)
    IS((a<const stipple::CellGrid&>().row_of(a<double>())), std::size_t)
    IS((a<const stipple::CellGrid&>().cell_of(a<stipple::Point>())), std::size_t)
  }
  {
    (void)sizeof(stipple::Mesh);
    using Node = stipple::Mesh::Node;
    {
      (void)sizeof(stipple::Mesh::Node);
      (void)stipple::Mesh::Node{a<std::uint32_t>(), a<std::uint32_t>(), a<stipple::Point>()};
      (void)stipple::Mesh::Node{
          .region = a<std::uint32_t>(), .cell = a<std::uint32_t>(), .centre = a<stipple::Point>()};
      static_assert(std::is_same_v<decltype(stipple::Mesh::Node::region), std::uint32_t>);
      static_assert(std::is_same_v<decltype(stipple::Mesh::Node::cell), std::uint32_t>);
      static_assert(std::is_same_v<decltype(stipple::Mesh::Node::centre), stipple::Point>);
    }
    (void)new stipple::Mesh(a<const stipple::Call&>(), a<const stipple::Partition&>(), a<const stipple::TrendTerms&>(),
                            a<double>());
    IS((stipple::Mesh::shared(a<const stipple::Call&>(), a<const stipple::Partition&>(),
                              a<const stipple::TrendTerms&>(), a<double>())),
       Shared<stipple::Mesh>)
    IS((a<const stipple::Mesh&>().patch_masses(a<std::span<const double>>())), std::vector<double>)
    IS((a<const stipple::Mesh&>().node_masses(a<std::span<const double>>())), std::vector<double>)
    IS((a<const stipple::Mesh&>().region_masses(a<std::span<const double>>())), std::vector<double>)
    IS((a<const stipple::Mesh&>().intercept(a<double>(), a<std::span<const double>>())), double)
    static_assert(std::is_same_v<decltype(stipple::Mesh::grid), stipple::CellGrid>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::region_count), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::nodes), std::vector<Node>>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::patch_nodes), std::vector<std::uint32_t>>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::patch_weights), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::patch_covariates), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::Mesh::means), std::vector<double>>);
  }
  IS((stipple::region_side(a<const stipple::Partition&>(), a<std::size_t>())), double)
  IS((stipple::typical_side(a<const stipple::Partition&>(), a<std::span<const double>>())), double)
  IS((stipple::dividing_side(a<const stipple::Box&>(), a<double>(), a<double>(), a<double>())), double)
}
}  // namespace stipple

// kit/summaries/moving_grid.hpp brings in: kit/summaries/cell_layout.hpp wrapper/points.hpp
#include <stipple/kit/summaries/moving_grid.hpp>
namespace stipple {
void uses_70() {
  {
    (void)sizeof(stipple::MovingGrid);
    using Near = stipple::MovingGrid::Near;
    {
      (void)sizeof(stipple::MovingGrid::Near);
      (void)stipple::MovingGrid::Near{a<std::uint32_t>(), a<double>()};
      (void)stipple::MovingGrid::Near{.point = a<std::uint32_t>(), .square = a<double>()};
      static_assert(std::is_same_v<decltype(stipple::MovingGrid::Near::point), std::uint32_t>);
      static_assert(std::is_same_v<decltype(stipple::MovingGrid::Near::square), double>);
    }
    (void)stipple::MovingGrid::kNobody;
    (void)new stipple::MovingGrid(a<const stipple::Box&>(), a<std::span<const double>>(), a<std::span<const double>>(),
                                  a<double>());
    IS((a<const stipple::MovingGrid&>().size()), std::size_t)
    IS((a<const stipple::MovingGrid&>().operator[](a<std::size_t>())), stipple::Point)
    IS((a<stipple::MovingGrid&>().near(a<stipple::Point>(), a<std::uint32_t>())), std::span<const Near>)
    IS((a<stipple::MovingGrid&>().move(a<std::uint32_t>(), a<stipple::Point>())), void)
  }
}
}  // namespace stipple

// wrapper/regions.hpp brings in: abi/regions.h wrapper/lazy.hpp wrapper/partition.hpp wrapper/table.hpp
#include <stipple/wrapper/regions.hpp>
namespace stipple {
void uses_71() {
  {
    (void)sizeof(stipple::Regions);
    struct Derived : stipple::Regions {
      using stipple::Regions::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Regions*, Handle<stipple_regions_api>*>);
    (void)stipple::Regions::id;
    (void)new stipple::Regions();
    (void)new stipple::Regions(a<stipple::Value>());
    IS((a<const stipple::Regions&>().partition()), const stipple::Partition&)
    IS((a<const stipple::Regions&>().attributes()), stipple::Columns)
    IS((a<const stipple::Regions&>().has_counts()), bool)
    IS((a<const stipple::Regions&>().counts()), const stipple_counts&)
    IS((a<const stipple::Regions&>().totals()), std::vector<double>)
  }
  {
    (void)sizeof(stipple::Counts);
    (void)stipple::Counts{a<std::vector<std::int32_t>>(), a<std::vector<double>>(), a<std::vector<double>>(),
                          a<stipple::ColumnSet>()};
    (void)stipple::Counts{.regions = a<std::vector<std::int32_t>>(),
                          .least = a<std::vector<double>>(),
                          .most = a<std::vector<double>>(),
                          .marks = a<stipple::ColumnSet>()};
    static_assert(std::is_same_v<decltype(stipple::Counts::regions), std::vector<std::int32_t>>);
    static_assert(std::is_same_v<decltype(stipple::Counts::least), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::Counts::most), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::Counts::marks), stipple::ColumnSet>);
  }
  IS((stipple::count_text(a<double>(), a<double>())), std::string) {
    (void)sizeof(stipple::RegionsValue);
    using Offers = stipple::RegionsValue::Offers;
    (void)new stipple::RegionsValue(a<stipple::Partition>(), a<std::optional<Counts>>(), a<stipple::ColumnSet>());
    IS((a<const stipple::RegionsValue&>().regions()), stipple_regions)
    IS((a<const stipple::RegionsValue&>().domain()), const stipple::Domain&)
    IS((a<const stipple::RegionsValue&>().table()), stipple::Columns)
  }
  IS((stipple::make_regions(a<stipple::Partition>())), stipple::Value)
  IS((stipple::make_regions(a<stipple::Partition>(), a<std::optional<Counts>>(), a<stipple::ColumnSet>())),
     stipple::Value)
}
}  // namespace stipple

// kit/fields/raster_field.hpp brings in: wrapper/field.hpp wrapper/points.hpp
#include <stipple/kit/fields/raster_field.hpp>
namespace stipple {
void uses_72() {
  IS((stipple::make_raster_field(a<stipple::Frame>(), a<const stipple::Lattice&>(), a<std::vector<double>>())),
     stipple::Value)
  IS((stipple::make_raster_field(a<stipple::Frame>(), a<const stipple::Lattice&>(), a<std::vector<double>>(),
                                 a<bool>())),
     stipple::Value)
  IS((stipple::lattice_over(a<const stipple::Box&>(), a<const stipple::Frame&>(), a<std::size_t>())), stipple::Lattice)
  IS((stipple::cell_centres(a<const stipple::Lattice&>())), stipple::Coordinates)
  IS((stipple::tabulate_field(a<const stipple::Lattice&>(), a<std::vector<double>>())), stipple::ColumnSet)
}
}  // namespace stipple

// kit/summaries/pairs.hpp brings in: wrapper/call.hpp wrapper/points.hpp
#include <stipple/kit/summaries/pairs.hpp>
namespace stipple {
void uses_73() {
  (void)stipple::PairCorrection::kTranslation;
  (void)stipple::PairCorrection::kIsotropic;
  (void)stipple::PairCorrection::kBorder;
  (void)stipple::PairCorrection::kNone;
  (void)stipple::PairStatistic::kK;
  (void)stipple::PairStatistic::kL;
  (void)stipple::PairStatistic::kPairCorrelation;
  {
    (void)sizeof(stipple::Sector);
    (void)stipple::Sector{a<double>(), a<double>()};
    (void)stipple::Sector{.start = a<double>(), .span = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::Sector::start), double>);
    static_assert(std::is_same_v<decltype(stipple::Sector::span), double>);
  }
  {
    (void)sizeof(stipple::PairDefinition);
    (void)stipple::PairDefinition{a<std::vector<double>>(), a<stipple::PairStatistic>(), a<stipple::PairCorrection>(),
                                  a<double>(), a<std::optional<Sector>>()};
    (void)stipple::PairDefinition{.r = a<std::vector<double>>(),
                                  .statistic = a<stipple::PairStatistic>(),
                                  .correction = a<stipple::PairCorrection>(),
                                  .bandwidth = a<double>(),
                                  .sector = a<std::optional<Sector>>()};
    static_assert(std::is_same_v<decltype(stipple::PairDefinition::r), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::PairDefinition::statistic), stipple::PairStatistic>);
    static_assert(std::is_same_v<decltype(stipple::PairDefinition::correction), stipple::PairCorrection>);
    static_assert(std::is_same_v<decltype(stipple::PairDefinition::bandwidth), double>);
    static_assert(std::is_same_v<decltype(stipple::PairDefinition::sector), std::optional<Sector>>);
  }
  {
    (void)sizeof(stipple::PairWeights);
    (void)stipple::PairWeights{a<std::vector<double>>(), a<std::vector<double>>()};
    (void)stipple::PairWeights{.from = a<std::vector<double>>(), .to = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::PairWeights::from), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::PairWeights::to), std::vector<double>>);
    IS((stipple::PairWeights::homogeneous(a<std::size_t>(), a<double>())), stipple::PairWeights)
    IS((stipple::PairWeights::inhomogeneous(a<std::span<const double>>())), stipple::PairWeights)
  }
  IS((stipple::default_pair_bandwidth(a<const stipple::Points&>())), double)
  IS((stipple::pair_curve(a<const stipple::Call&>(), a<const stipple::Points&>(), a<const stipple::PairDefinition&>(),
                          a<const stipple::PairWeights&>())),
     std::vector<double>)
  IS((stipple::pair_curve(a<const stipple::Call&>(), a<const stipple::Points&>(), a<const stipple::PairDefinition&>())),
     std::vector<double>)
  IS((stipple::pair_curve(a<const stipple::Call&>(), a<const stipple::Points&>(), a<const stipple::PairDefinition&>(),
                          a<std::span<const double>>())),
     std::vector<double>)
}
}  // namespace stipple

// kit/text/marks.hpp brings in: wrapper/call.hpp wrapper/points.hpp
#include <stipple/kit/text/marks.hpp>
namespace stipple {
void uses_74() {
  static_assert(std::is_same_v<stipple::MarkValue, std::variant<double, std::string>>);
  IS((stipple::find_mark(a<const stipple::Points&>(), a<const std::string&>())), const stipple::Column&)
  IS((stipple::rows_with_mark(a<const stipple::Points&>(), a<const std::string&>(), a<const stipple::MarkValue&>(),
                              a<const char*>())),
     std::vector<std::size_t>)
}
}  // namespace stipple

// kit/fields/raster_tiles.hpp brings in: kit/gis/gis.hpp wrapper/domain.hpp
#include <stipple/kit/fields/raster_tiles.hpp>
namespace stipple {
void uses_75() {
  {
    (void)sizeof(stipple::RasterTiles);
    (void)stipple::RasterTiles::kTileCells;
    (void)new stipple::RasterTiles(a<stipple::Raster>());
    (void)new stipple::RasterTiles(a<stipple::Raster>(), a<std::size_t>());
    IS((a<const stipple::RasterTiles&>().at(a<std::size_t>(), a<std::size_t>())), double)
    IS((a<const stipple::RasterTiles&>().all()), std::vector<double>)
  }
  IS((stipple::cropped(a<stipple::Raster>(), a<const Raster::Window&>())), stipple::Raster)
  IS((stipple::read_whole(a<const stipple::Raster&>())), std::vector<double>)
  IS((stipple::read_whole(a<const stipple::Raster&>(), a<const stipple::Pulse&>())), std::vector<double>)
  IS((stipple::make_tiled_field(a<stipple::Frame>(), a<stipple::Raster>(), a<bool>())), stipple::Value)
  IS((stipple::window_under(a<const stipple::Domain&>(), a<const stipple::Frame&>(), a<const stipple::Lattice&>(),
                            a<bool>())),
     std::optional<Raster::Window>)
}
}  // namespace stipple

// wrapper/incremental.hpp brings in: abi/incremental.h wrapper/call.hpp wrapper/points.hpp
#include <stipple/wrapper/incremental.hpp>
namespace stipple {
void uses_76() {
  {
    (void)sizeof(stipple::Tracker);
    struct Derived : stipple::Tracker {
      std::span<const double> curve() override;
      void attempt(std::size_t, stipple::Point) override;
      void commit() override;
      void undo() override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<stipple::Tracker&>().curve()), std::span<const double>)
    IS((a<stipple::Tracker&>().attempt(a<std::size_t>(), a<stipple::Point>())), void)
    IS((a<stipple::Tracker&>().commit()), void)
    IS((a<stipple::Tracker&>().undo()), void)
  }
  {
    (void)sizeof(stipple::Incremental);
    struct Derived : stipple::Incremental {
      using stipple::Incremental::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Incremental*, Handle<stipple_incremental_api>*>);
    (void)stipple::Incremental::id;
    (void)new stipple::Incremental();
    (void)new stipple::Incremental(a<stipple::Value>());
    IS((a<const stipple::Incremental&>().track(a<const stipple::Call&>(), a<const stipple::Points&>(),
                                               a<const stipple::Points&>())),
       std::unique_ptr<Tracker>)
  }
}
}  // namespace stipple

// kit/hidden/brood_shares.hpp brings in: kit/hidden/mesh.hpp wrapper/cluster.hpp
#include <stipple/kit/hidden/brood_shares.hpp>
namespace stipple {
void uses_77() {
  IS((stipple::kernel_spread(a<const stipple::Cluster&>())), double) {
    (void)sizeof(stipple::CellKernel);
    (void)stipple::CellKernel::kTail;
    (void)new stipple::CellKernel(a<const stipple::Cluster&>(), a<std::span<const double>>());
    IS((a<const stipple::CellKernel&>().doublings()), std::size_t)
    IS((a<const stipple::CellKernel&>().reach()), double)
    IS((a<const stipple::CellKernel&>().at(a<double>())), double)
  }
  {
    (void)sizeof(stipple::Share);
    (void)stipple::Share{a<std::uint32_t>(), a<double>()};
    (void)stipple::Share{.region = a<std::uint32_t>(), .mass = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::Share::region), std::uint32_t>);
    static_assert(std::is_same_v<decltype(stipple::Share::mass), double>);
  }
  {
    (void)sizeof(stipple::BroodShares);
    (void)new stipple::BroodShares(a<const stipple::Mesh&>(), a<double>());
    IS((a<const stipple::BroodShares&>().sides()), std::span<const double>)
    IS((a<stipple::BroodShares&>().weigh(a<std::vector<double>>())), void)
    IS((a<stipple::BroodShares&>().find(a<const stipple::CellKernel&>(), a<stipple::Point>(),
                                        a<std::vector<Share>&>())),
       std::size_t)
  }
}
}  // namespace stipple

// kit/summaries/kernel_intensity.hpp brings in: wrapper/call.hpp wrapper/field.hpp wrapper/points.hpp
#include <stipple/kit/summaries/kernel_intensity.hpp>
namespace stipple {
void uses_78() {
  IS((stipple::default_kernel_bandwidth(a<const stipple::Domain&>())), double) {
    (void)sizeof(stipple::SmoothedMass);
    (void)new stipple::SmoothedMass(a<const stipple::Box&>(), a<double>());
    IS((a<const stipple::SmoothedMass&>().gap()), double)
    IS((a<stipple::SmoothedMass&>().add(a<stipple::Point>(), a<double>())), void)
    IS((a<stipple::SmoothedMass&>().smooth()), void)
    IS((a<const stipple::SmoothedMass&>().at(a<stipple::Point>())), double)
    IS((a<const stipple::SmoothedMass&>().own_share(a<stipple::Point>())), double)
  }
  {
    (void)sizeof(stipple::KernelMass);
    (void)new stipple::KernelMass(a<const stipple::Domain&>(), a<double>());
    IS((stipple::KernelMass::shared(a<const stipple::Call&>(), a<const stipple::Domain&>(), a<double>())),
       Shared<stipple::KernelMass>)
    IS((a<const stipple::KernelMass&>().at(a<stipple::Point>())), double)
  }
  {
    (void)sizeof(stipple::KernelIntensity);
    (void)new stipple::KernelIntensity(a<const stipple::Call&>(), a<stipple::Domain>(), a<std::span<const double>>(),
                                       a<std::span<const double>>(), a<double>());
    (void)new stipple::KernelIntensity(a<const stipple::Call&>(), a<const stipple::Points&>(), a<double>());
    IS((stipple::KernelIntensity::least_bandwidth(a<const stipple::Domain&>())), double)
    IS((a<const stipple::KernelIntensity&>().at(a<stipple::Point>())), double)
    IS((a<const stipple::KernelIntensity&>().left_out(a<stipple::Point>())), double)
    IS((a<const stipple::KernelIntensity&>().field(a<const stipple::Call&>())), stipple::Field)
    IS((a<const stipple::KernelIntensity&>().field(a<const stipple::Call&>(), a<std::size_t>())), stipple::Field)
  }
}
}  // namespace stipple

// kit/hidden/hidden_chain.hpp brings in: kit/hidden/mesh.hpp kit/random/censored.hpp wrapper/parameters.hpp
#include <stipple/kit/hidden/hidden_chain.hpp>
namespace stipple {
void uses_79() {
  {
    (void)sizeof(stipple::LogPrior);
    (void)stipple::LogPrior{a<std::size_t>(), a<double>(), a<double>()};
    (void)stipple::LogPrior{.place = a<std::size_t>(), .low = a<double>(), .high = a<double>()};
    (void)stipple::LogPrior::kShoulder;
    static_assert(std::is_same_v<decltype(stipple::LogPrior::place), std::size_t>);
    static_assert(std::is_same_v<decltype(stipple::LogPrior::low), double>);
    static_assert(std::is_same_v<decltype(stipple::LogPrior::high), double>);
    IS((a<const stipple::LogPrior&>().beyond(a<double>())), double)
    IS((a<const stipple::LogPrior&>().log_density(a<double>())), double)
  }
  {
    (void)sizeof(stipple::HiddenProblem);
    (void)stipple::HiddenProblem{a<stipple::Call>(),
                                 a<stipple::Partition>(),
                                 a<Shared<stipple::Mesh>>(),
                                 a<std::span<const double>>(),
                                 a<std::span<const double>>(),
                                 a<stipple::Parameters>(),
                                 a<std::vector<double>>(),
                                 a<std::vector<LogPrior>>(),
                                 a<std::vector<std::size_t>>(),
                                 a<double>()};
    (void)stipple::HiddenProblem{.call = a<stipple::Call>(),
                                 .partition = a<stipple::Partition>(),
                                 .mesh = a<Shared<stipple::Mesh>>(),
                                 .least = a<std::span<const double>>(),
                                 .most = a<std::span<const double>>(),
                                 .family = a<stipple::Parameters>(),
                                 .start = a<std::vector<double>>(),
                                 .priors = a<std::vector<LogPrior>>(),
                                 .covariates = a<std::vector<std::size_t>>(),
                                 .margin = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::call), stipple::Call>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::partition), stipple::Partition>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::mesh), Shared<stipple::Mesh>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::least), std::span<const double>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::most), std::span<const double>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::family), stipple::Parameters>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::start), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::priors), std::vector<LogPrior>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::covariates), std::vector<std::size_t>>);
    static_assert(std::is_same_v<decltype(stipple::HiddenProblem::margin), double>);
  }
  {
    (void)sizeof(stipple::HiddenChain);
    struct Derived : stipple::HiddenChain {
      using stipple::HiddenChain::censored_;
      using stipple::HiddenChain::coefficients;
      using stipple::HiddenChain::counts_;
      using stipple::HiddenChain::law_of;
      using stipple::HiddenChain::mesh_;
      using stipple::HiddenChain::move;
      using stipple::HiddenChain::problem_;
      using stipple::HiddenChain::random_;
      using stipple::HiddenChain::spend;
      using stipple::HiddenChain::sweeps_;
      using stipple::HiddenChain::tuning;
      using stipple::HiddenChain::values_;
      using stipple::HiddenChain::worths_;
      std::vector<double> factors() const override;
      void move() override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    (void)stipple::HiddenChain::kTuningSweeps;
    IS((a<stipple::HiddenChain&>().sweep()), void)
    IS((a<const stipple::HiddenChain&>().values()), std::vector<double>)
    IS((a<const stipple::HiddenChain&>().factors()), std::vector<double>)
    IS((a<const stipple::HiddenChain&>().work()), double)
  }
  IS((stipple::make_field_chain(a<stipple::HiddenProblem>(), a<const stipple::Random&>())),
     std::unique_ptr<HiddenChain>)
  IS((stipple::make_brood_chain(a<stipple::HiddenProblem>(), a<const stipple::Random&>())),
     std::unique_ptr<HiddenChain>)
}
}  // namespace stipple

// kit/hidden/torus.hpp brings in: kit/hidden/hartley.hpp kit/hidden/mesh.hpp wrapper/latent_field.hpp
#include <stipple/kit/hidden/torus.hpp>
namespace stipple {
void uses_80() {
  {
    (void)sizeof(stipple::Torus);
    (void)new stipple::Torus(a<const stipple::CellGrid&>(), a<double>());
    IS((a<const stipple::Torus&>().size()), std::size_t)
    IS((a<const stipple::Torus&>().bands()), const std::vector<std::uint32_t>&)
    IS((a<const stipple::Torus&>().band_count()), std::size_t)
    IS((a<const stipple::Torus&>().frequency(a<std::size_t>())), double)
    IS((a<stipple::Torus&>().spectrum(a<const stipple::LatentField&>())), std::vector<double>)
    IS((a<stipple::Torus&>().to_cells(a<std::vector<double>&>(), a<std::vector<double>&>())), void)
    IS((a<stipple::Torus&>().to_waves(a<const std::vector<double>&>(), a<std::vector<double>&>())), void)
  }
}
}  // namespace stipple

// kit/numerics/quadrature.hpp brings in: wrapper/call.hpp wrapper/points.hpp wrapper/trend.hpp
#include <stipple/kit/numerics/quadrature.hpp>
namespace stipple {
void uses_81() {
  IS((stipple::inner_domain(a<const stipple::Call&>(), a<const stipple::Domain&>(), a<double>())), stipple::Domain)
  IS((stipple::cut_for_fields(a<const stipple::Domain&>(), a<const std::vector<Field>&>(), a<std::size_t>())),
     std::vector<Piece>)
  IS((stipple::quadrature_cells(a<const stipple::TrendTerms&>(), a<const stipple::Domain&>())), std::size_t) {
    (void)sizeof(stipple::Quadrature);
    static_assert(std::is_convertible_v<stipple::Quadrature*, stipple::Coordinates*>);
    static_assert(std::is_same_v<decltype(stipple::Quadrature::weights), std::vector<double>>);
    IS((stipple::Quadrature::shared(a<const stipple::Call&>(), a<const stipple::Domain&>(),
                                    a<const std::vector<Field>&>(), a<std::size_t>())),
       Shared<stipple::Quadrature>)
  }
}
}  // namespace stipple

// wrapper/model.hpp brings in: wrapper/component.hpp wrapper/parameters.hpp wrapper/table.hpp wrapper/trend.hpp
#include <stipple/wrapper/model.hpp>
namespace stipple {
void uses_82() {
  {
    (void)sizeof(stipple::TrendOptions);
    (void)stipple::TrendOptions{a<std::optional<double>>(), a<double>(), a<std::optional<Field>>(),
                                a<std::vector<Named<Field>>>(), a<std::vector<double>>()};
    (void)stipple::TrendOptions{.intensity = a<std::optional<double>>(),
                                .intercept = a<double>(),
                                .offset = a<std::optional<Field>>(),
                                .covariates = a<std::vector<Named<Field>>>(),
                                .coefficients = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::TrendOptions::intensity), std::optional<double>>);
    static_assert(std::is_same_v<decltype(stipple::TrendOptions::intercept), double>);
    static_assert(std::is_same_v<decltype(stipple::TrendOptions::offset), std::optional<Field>>);
    static_assert(std::is_same_v<decltype(stipple::TrendOptions::covariates), std::vector<Named<Field>>>);
    static_assert(std::is_same_v<decltype(stipple::TrendOptions::coefficients), std::vector<double>>);
    IS((stipple::TrendOptions::declare(a<OptionList<stipple::TrendOptions>&>())), void)
    IS((a<stipple::TrendOptions&>().complete()), void)
    IS((a<const stipple::TrendOptions&>().terms()), stipple::TrendTerms)
  }
  { using stipple::ModelOptions; }
  {
    (void)sizeof(stipple::ModelFacts);
    struct Derived : stipple::ModelFacts {
      using stipple::ModelFacts::lineage;
    };
    IS((a<const stipple::ModelFacts&>().trend()), stipple_trend)
    IS((a<const stipple::ModelFacts&>().parameters()), stipple_parameters)
    IS((a<const stipple::ModelFacts&>().table()), stipple::Columns)
  }
  { using stipple::with_model_interfaces; }
  { using stipple::ModelValue; }
  { using stipple::ModelComponent; }
}
}  // namespace stipple

// kit/hidden/settling.hpp brings in: kit/hidden/hidden_chain.hpp kit/numerics/convergence.hpp
#include <stipple/kit/hidden/settling.hpp>
namespace stipple {
void uses_83() {
  {
    (void)sizeof(stipple::Settling);
    using Watch = stipple::Settling::Watch;
    using Limits = stipple::Settling::Limits;
    (void)stipple::Settling::kHighestRHat;
    (void)new stipple::Settling(a<std::vector<std::unique_ptr<HiddenChain>>>(), a<stipple::Settling::Watch>());
    {
      (void)sizeof(stipple::Settling::Limits);
      (void)stipple::Settling::Limits{a<double>(), a<double>(), a<double>()};
      (void)stipple::Settling::Limits{
          .fewest_effective = a<double>(), .most_sweeps = a<double>(), .most_work = a<double>()};
      static_assert(std::is_same_v<decltype(stipple::Settling::Limits::fewest_effective), double>);
      static_assert(std::is_same_v<decltype(stipple::Settling::Limits::most_sweeps), double>);
      static_assert(std::is_same_v<decltype(stipple::Settling::Limits::most_work), double>);
    }
    IS((a<stipple::Settling&>().run(a<const stipple::Call&>(), a<const stipple::Settling::Limits&>(), a<double>())),
       void)
    IS((a<const stipple::Settling&>().chain(a<std::size_t>())), stipple::HiddenChain&)
    IS((a<const stipple::Settling&>().sweeps()), std::size_t)
    IS((a<const stipple::Settling&>().trace(a<std::size_t>(), a<std::size_t>())), const std::vector<double>&)
    IS((a<const stipple::Settling&>().kept(a<std::size_t>())), std::vector<double>)
    IS((a<const stipple::Settling&>().convergence(a<std::size_t>())), stipple::Convergence)
    IS((a<const stipple::Settling&>().settled(a<std::size_t>())), bool)
  }
}
}  // namespace stipple

// kit/chains/sites.hpp brings in: wrapper/call.hpp wrapper/gibbs.hpp wrapper/points.hpp wrapper/trend.hpp
#include <stipple/kit/chains/sites.hpp>
namespace stipple {
void uses_84() {
  IS((stipple::draw_mark(a<const stipple_gibbs&>(), a<stipple::Random&>())), double)
  IS((stipple::sites_of(a<const stipple::Points&>(), a<const stipple::Gibbs&>(), a<const stipple::Frame&>(),
                        a<const char*>())),
     std::vector<Site>)
  IS((stipple::sites_at(a<const stipple::Coordinates&>(), a<const stipple::Gibbs&>())), std::vector<Site>)
  IS((stipple::quadrature_cells(a<const stipple::Gibbs&>(), a<const stipple::Domain&>())), std::size_t)
  IS((stipple::places_of(a<std::span<const Site>>())), stipple::Coordinates)
  IS((stipple::make_marked_points(a<stipple::Pattern>(), a<std::span<const Site>>(), a<const stipple::Gibbs&>())),
     stipple::Value) {
    (void)sizeof(stipple::Configuration);
    (void)new stipple::Configuration(a<const stipple::Gibbs&>(), a<std::vector<Site>>(), a<const stipple::Box&>());
    IS((a<const stipple::Configuration&>().sites()), const std::vector<Site>&)
    IS((a<const stipple::Configuration&>().totals()), const stipple::Statistics&)
    IS((a<stipple::Configuration&>().state()), stipple::GibbsState&)
    IS((a<const stipple::Configuration&>().statistics_at(a<const stipple::Call&>(), a<std::span<const Site>>())),
       std::vector<double>)
    IS((a<const stipple::Configuration&>().statistics_of_points(a<const stipple::Call&>())), std::vector<double>)
    IS((a<const stipple::Configuration&>().log_intensity_at(a<const stipple::Call&>(), a<const stipple::Frame&>(),
                                                            a<std::span<const Site>>())),
       std::vector<double>)
    IS((a<const stipple::Configuration&>().log_intensity_of_points(a<const stipple::Call&>(),
                                                                   a<const stipple::Frame&>())),
       std::vector<double>)
  }
  IS((stipple::require_free_model(a<const stipple::Gibbs&>())), void)
  IS((stipple::warn_without_density(a<const stipple::Call&>(), a<const stipple::Gibbs&>(), a<const std::string&>())),
     void)
}
}  // namespace stipple

// kit/summaries/pair_sums.hpp brings in: kit/summaries/bins.hpp kit/summaries/edge_correction.hpp
// kit/summaries/pairs.hpp
#include <stipple/kit/summaries/pair_sums.hpp>
namespace stipple {
void uses_85() {
  {
    (void)sizeof(stipple::PairSite);
    (void)stipple::PairSite{a<stipple::Point>(), a<double>(), a<double>(), a<double>()};
    (void)stipple::PairSite{.at = a<stipple::Point>(), .from = a<double>(), .to = a<double>(), .edge = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::PairSite::at), stipple::Point>);
    static_assert(std::is_same_v<decltype(stipple::PairSite::from), double>);
    static_assert(std::is_same_v<decltype(stipple::PairSite::to), double>);
    static_assert(std::is_same_v<decltype(stipple::PairSite::edge), double>);
  }
  {
    (void)sizeof(stipple::EvenSteps);
    (void)stipple::EvenSteps{a<double>(), a<double>(), a<double>()};
    (void)stipple::EvenSteps{.size = a<double>(), .shift = a<double>(), .doubt = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::EvenSteps::size), double>);
    static_assert(std::is_same_v<decltype(stipple::EvenSteps::shift), double>);
    static_assert(std::is_same_v<decltype(stipple::EvenSteps::doubt), double>);
  }
  {
    (void)sizeof(stipple::PairSums);
    (void)stipple::PairSums::kLeastShare;
    (void)new stipple::PairSums(a<const stipple::Call&>(), a<stipple::Domain>(), a<stipple::PairDefinition>());
    IS((a<const stipple::PairSums&>().size()), std::size_t)
    IS((a<const stipple::PairSums&>().reach()), double)
    IS((a<const stipple::PairSums&>().site(a<stipple::Point>(), a<double>(), a<double>())), stipple::PairSite)
    IS((a<const stipple::PairSums&>().add_site(a<const stipple::PairSite&>(), a<double>(), a<double*>())), void)
    IS((a<const stipple::PairSums&>().add_pair(a<const stipple::PairSite&>(), a<const stipple::PairSite&>(),
                                               a<double>(), a<double>(), a<double*>())),
       void)
    IS((a<const stipple::PairSums&>().by_shift()), bool)
    IS((a<const stipple::PairSums&>().covariance()), const stipple::SetCovariance*)
    IS((a<const stipple::PairSums&>().smooth()), bool)
    IS((a<const stipple::PairSums&>().steps()), const std::optional<EvenSteps>&)
    IS((a<const stipple::PairSums&>().bin_of_square(a<double>())), std::uint32_t)
    IS((a<const stipple::PairSums&>().add(a<double>(), a<double>(), a<double*>())), void)
    IS((a<const stipple::PairSums&>().curve(a<const double*>(), a<double*>())), void)
  }
  IS((stipple::add_network_pairs(a<const stipple::Call&>(), a<const stipple::Points&>(), a<const stipple::PairSums&>(),
                                 a<const stipple::PairWeights&>(), a<bool>(), a<std::vector<double>&>())),
     void)
  IS((stipple::sum_blocks(a<const stipple::Call&>(), a<std::size_t>(), a<std::vector<double>&>(),
                          a<const std::function<void(std::size_t, std::size_t, double*)>&>())),
     void)
}
}  // namespace stipple

// wrapper/summary.hpp brings in: abi/summary.h wrapper/component.hpp wrapper/incremental.hpp
#include <stipple/wrapper/summary.hpp>
namespace stipple {
void uses_86() {
  {
    (void)sizeof(stipple::Summary);
    struct Derived : stipple::Summary {
      using stipple::Summary::api_of;
    };
    static_assert(std::is_convertible_v<stipple::Summary*, Handle<stipple_summary_api>*>);
    (void)stipple::Summary::id;
    (void)new stipple::Summary();
    (void)new stipple::Summary(a<stipple::Value>());
    IS((a<const stipple::Summary&>().evaluate(a<const stipple::Call&>(), a<const stipple::Points&>())), stipple::Table)
    IS((a<const stipple::Summary&>().evaluate(a<const stipple::Call&>(), a<const stipple::Points&>(),
                                              a<const stipple::Points&>())),
       stipple::Table)
  }
  {
    (void)sizeof(stipple::CurveRequest);
    (void)stipple::CurveRequest{a<stipple::Call>(), a<stipple::Points>(), a<stipple::Points>(),
                                a<std::vector<double>>()};
    (void)stipple::CurveRequest{.call = a<stipple::Call>(),
                                .points = a<stipple::Points>(),
                                .reference = a<stipple::Points>(),
                                .r = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::CurveRequest::call), stipple::Call>);
    static_assert(std::is_same_v<decltype(stipple::CurveRequest::points), stipple::Points>);
    static_assert(std::is_same_v<decltype(stipple::CurveRequest::reference), stipple::Points>);
    static_assert(std::is_same_v<decltype(stipple::CurveRequest::r), std::vector<double>>);
    IS((a<const stipple::CurveRequest&>().standard()), const stipple::Points&)
  }
  IS((stipple::even_steps(a<double>(), a<std::size_t>())), std::vector<double>) {
    (void)sizeof(stipple::RangeOptions);
    (void)stipple::RangeOptions{a<std::vector<double>>(), a<std::optional<double>>(), a<std::size_t>()};
    (void)stipple::RangeOptions{
        .r = a<std::vector<double>>(), .r_max = a<std::optional<double>>(), .r_count = a<std::size_t>()};
    static_assert(std::is_same_v<decltype(stipple::RangeOptions::r), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::RangeOptions::r_max), std::optional<double>>);
    static_assert(std::is_same_v<decltype(stipple::RangeOptions::r_count), std::size_t>);
    IS((stipple::RangeOptions::declare(a<OptionList<stipple::RangeOptions>&>())), void)
    IS((a<const stipple::RangeOptions&>().check()), void)
  }
  { using stipple::Trackable; }
  { using stipple::SummaryValue; }
  { using stipple::SummaryComponent; }
}
}  // namespace stipple

// kit/hidden/wave_scales.hpp brings in: kit/hidden/hidden_chain.hpp kit/hidden/torus.hpp
#include <stipple/kit/hidden/wave_scales.hpp>
namespace stipple {
void uses_87() {
  {
    (void)sizeof(stipple::WaveScales);
    (void)new stipple::WaveScales(a<const stipple::HiddenProblem&>(), a<stipple::Torus&>(),
                                  a<std::span<const double>>());
    IS((a<stipple::WaveScales&>().set(a<std::span<const double>>())), void)
    static_assert(std::is_same_v<decltype(stipple::WaveScales::amplitudes), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::WaveScales::precisions), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::WaveScales::sizes), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::WaveScales::slopes), std::vector<std::vector<double>>>);
    static_assert(std::is_same_v<decltype(stipple::WaveScales::variance), double>);
  }
}
}  // namespace stipple

// kit/summaries/sorted_sites.hpp brings in: kit/summaries/cell_layout.hpp kit/summaries/pair_sums.hpp
#include <stipple/kit/summaries/sorted_sites.hpp>
namespace stipple {
void uses_88() {
  {
    (void)sizeof(stipple::SortedSites);
    using Run = stipple::SortedSites::Run;
    (void)stipple::SortedSites::kPadding;
    (void)new stipple::SortedSites(a<const stipple::Points&>(), a<const stipple::PairSums&>(),
                                   a<const stipple::PairWeights&>());
    IS((a<const stipple::SortedSites&>().size()), std::size_t)
    IS((a<const stipple::SortedSites&>().operator[](a<std::size_t>())), stipple::PairSite) {
      (void)sizeof(stipple::SortedSites::Run);
      (void)stipple::SortedSites::Run{a<std::size_t>(), a<std::size_t>()};
      (void)stipple::SortedSites::Run{.begin = a<std::size_t>(), .end = a<std::size_t>()};
      static_assert(std::is_same_v<decltype(stipple::SortedSites::Run::begin), std::size_t>);
      static_assert(std::is_same_v<decltype(stipple::SortedSites::Run::end), std::size_t>);
    }
    IS((a<const stipple::SortedSites&>().own_row(a<std::size_t>())), std::size_t)
    IS((a<const stipple::SortedSites&>().last_row(a<std::size_t>())), std::size_t)
    IS((a<const stipple::SortedSites&>().run(a<std::size_t>(), a<std::size_t>())), stipple::SortedSites::Run)
    static_assert(std::is_same_v<decltype(stipple::SortedSites::x), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::SortedSites::y), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::SortedSites::from), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::SortedSites::to), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::SortedSites::edge), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::SortedSites::equal_weights), bool>);
  }
  IS((stipple::add_pairs_by_shift(a<const stipple::SortedSites&>(), a<const stipple::PairSums&>(), a<std::size_t>(),
                                  a<std::size_t>(), a<double*>())),
     void)
}
}  // namespace stipple

// kit/random/scatter.hpp brings in: kit/random/piece_sampler.hpp kit/random/trend_values.hpp wrapper/call.hpp
// wrapper/partition.hpp wrapper/points.hpp
#include <stipple/kit/random/scatter.hpp>
namespace stipple {
void uses_89() {
  {
    (void)sizeof(stipple::Scatter);
    (void)new stipple::Scatter(a<stipple::Domain>(), a<stipple::TrendTerms>(), a<double>());
    IS((stipple::Scatter::shared(a<const stipple::Call&>(), a<const stipple::Domain&>(),
                                 a<const stipple::TrendTerms&>())),
       Shared<stipple::Scatter>)
    IS((a<const stipple::Scatter&>().domain()), const stipple::Domain&)
    IS((a<const stipple::Scatter&>().trend()), const stipple::TrendTerms&)
    IS((a<const stipple::Scatter&>().empty()), bool)
    IS((a<const stipple::Scatter&>().require_not_empty()), void)
    IS((a<const stipple::Scatter&>().require_not_empty(a<const char*>(), a<const char*>())), void)
    IS((a<const stipple::Scatter&>().coverage()), double)
    IS((a<const stipple::Scatter&>().log_mass()), double)
    IS((a<const stipple::Scatter&>().log_integral()), double)
    IS((a<const stipple::Scatter&>().pieces()), const std::vector<Piece>&)
    IS((a<const stipple::Scatter&>().levels()), const std::vector<double>&)
    IS((a<const stipple::Scatter&>().draw(a<const stipple::Call&>(), a<stipple::Random&>(), a<std::span<double>>(),
                                          a<std::span<double>>())),
       void)
    IS((a<const stipple::Scatter&>().poisson(a<const stipple::Call&>(), a<stipple::Random&>())), stipple::Coordinates)
    IS((a<const stipple::Scatter&>().poisson(a<const stipple::Call&>(), a<stipple::Random&>(), a<double>())),
       stipple::Coordinates)
    IS((a<const stipple::Scatter&>().propose(a<const stipple::Call&>(), a<stipple::Random&>(), a<std::span<double>>(),
                                             a<std::span<double>>(), a<double*>())),
       void)
  }
  {
    (void)sizeof(stipple::RegionScatters);
    (void)new stipple::RegionScatters(a<stipple::Partition>(), a<stipple::TrendTerms>());
    IS((stipple::RegionScatters::shared(a<const stipple::Call&>(), a<const stipple::Partition&>(),
                                        a<const stipple::TrendTerms&>())),
       Shared<stipple::RegionScatters>)
    IS((a<const stipple::RegionScatters&>().operator[](a<std::size_t>())), const stipple::Scatter&)
  }
}
}  // namespace stipple

// kit/summaries/trackers.hpp brings in: kit/summaries/intensity.hpp kit/summaries/pairs.hpp wrapper/incremental.hpp
#include <stipple/kit/summaries/trackers.hpp>
namespace stipple {
void uses_90() {
  {
    (void)sizeof(stipple::PairTracking);
    (void)stipple::PairTracking{a<stipple::PairDefinition>(), a<stipple::PairWeights>(),
                                a<std::optional<HeldIntensity>>(), a<std::optional<HeldIntensity>>()};
    (void)stipple::PairTracking{.definition = a<stipple::PairDefinition>(),
                                .weights = a<stipple::PairWeights>(),
                                .from = a<std::optional<HeldIntensity>>(),
                                .to = a<std::optional<HeldIntensity>>()};
    static_assert(std::is_same_v<decltype(stipple::PairTracking::definition), stipple::PairDefinition>);
    static_assert(std::is_same_v<decltype(stipple::PairTracking::weights), stipple::PairWeights>);
    static_assert(std::is_same_v<decltype(stipple::PairTracking::from), std::optional<HeldIntensity>>);
    static_assert(std::is_same_v<decltype(stipple::PairTracking::to), std::optional<HeldIntensity>>);
  }
  IS((stipple::track_pairs(a<const stipple::Call&>(), a<const stipple::Points&>(), a<stipple::PairTracking>())),
     std::unique_ptr<Tracker>) {
    (void)sizeof(stipple::NeighbourTracking);
    (void)stipple::NeighbourTracking{a<std::vector<double>>(),        a<std::vector<std::size_t>>(),     a<bool>(),
                                     a<std::optional<Coordinates>>(), a<std::optional<HeldIntensity>>(), a<double>()};
    (void)stipple::NeighbourTracking{.r = a<std::vector<double>>(),
                                     .orders = a<std::vector<std::size_t>>(),
                                     .border = a<bool>(),
                                     .places = a<std::optional<Coordinates>>(),
                                     .scale = a<std::optional<HeldIntensity>>(),
                                     .sight = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::r), std::vector<double>>);
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::orders), std::vector<std::size_t>>);
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::border), bool>);
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::places), std::optional<Coordinates>>);
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::scale), std::optional<HeldIntensity>>);
    static_assert(std::is_same_v<decltype(stipple::NeighbourTracking::sight), double>);
  }
  IS((stipple::track_neighbours(a<const stipple::Points&>(), a<stipple::NeighbourTracking>())),
     std::unique_ptr<Tracker>) {
    (void)sizeof(stipple::SurfaceTracking);
    (void)stipple::SurfaceTracking{a<double>(), a<double>(), a<std::vector<double>>()};
    (void)stipple::SurfaceTracking{.bandwidth = a<double>(), .gap = a<double>(), .levels = a<std::vector<double>>()};
    static_assert(std::is_same_v<decltype(stipple::SurfaceTracking::bandwidth), double>);
    static_assert(std::is_same_v<decltype(stipple::SurfaceTracking::gap), double>);
    static_assert(std::is_same_v<decltype(stipple::SurfaceTracking::levels), std::vector<double>>);
  }
  IS((stipple::track_surface(a<const stipple::Call&>(), a<const stipple::Points&>(),
                             a<const stipple::SurfaceTracking&>())),
     std::unique_ptr<Tracker>)
}
}  // namespace stipple

// wrapper/gibbs_model.hpp brings in: wrapper/gibbs_state.hpp wrapper/model.hpp
#include <stipple/wrapper/gibbs_model.hpp>
namespace stipple {
void uses_91() {
  {
    (void)sizeof(stipple::GibbsTraits);
    (void)stipple::GibbsTraits{a<double>(), a<double>(), a<double>(),      a<double>(), a<double>(),
                               a<bool>(),   a<bool>(),   a<const char*>(), a<double>(), a<double>()};
    (void)stipple::GibbsTraits{.range = a<double>(),
                               .reach = a<double>(),
                               .hard_core = a<double>(),
                               .least = a<double>(),
                               .most = a<double>(),
                               .increasing = a<bool>(),
                               .has_density = a<bool>(),
                               .mark = a<const char*>(),
                               .mark_low = a<double>(),
                               .mark_high = a<double>()};
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::range), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::reach), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::hard_core), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::least), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::most), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::increasing), bool>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::has_density), bool>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::mark), const char*>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::mark_low), double>);
    static_assert(std::is_same_v<decltype(stipple::GibbsTraits::mark_high), double>);
  }
  { using stipple::add_radius; }
  { using stipple::GibbsFamily; }
  { using stipple::GibbsComponent; }
}
}  // namespace stipple

// kit/chains/ground.hpp brings in: kit/random/scatter.hpp
#include <stipple/kit/chains/ground.hpp>
namespace stipple {
void uses_92() {
  {
    (void)sizeof(stipple::Ground);
    using Move = stipple::Ground::Move;
    (void)new stipple::Ground(a<stipple::Domain>(), a<const stipple::Scatter*>());
    IS((a<const stipple::Ground&>().domain()), const stipple::Domain&)
    IS((a<const stipple::Ground&>().flat()), bool)
    IS((a<const stipple::Ground&>().log_mass()), double)
    IS((a<const stipple::Ground&>().uniform(a<stipple::Random&>())), stipple::Point)
    IS((a<const stipple::Ground&>().propose(a<const stipple::Call&>(), a<stipple::Random&>(), a<stipple::Point&>())),
       double)
    IS((a<const stipple::Ground&>().log_trend_at(a<stipple::Point>())), double) {
      (void)sizeof(stipple::Ground::Move);
      (void)stipple::Ground::Move{a<stipple::Point>(), a<double>(), a<double>(), a<bool>()};
      (void)stipple::Ground::Move{
          .to = a<stipple::Point>(), .log_trend = a<double>(), .log_ratio = a<double>(), .jump = a<bool>()};
      static_assert(std::is_same_v<decltype(stipple::Ground::Move::to), stipple::Point>);
      static_assert(std::is_same_v<decltype(stipple::Ground::Move::log_trend), double>);
      static_assert(std::is_same_v<decltype(stipple::Ground::Move::log_ratio), double>);
      static_assert(std::is_same_v<decltype(stipple::Ground::Move::jump), bool>);
    }
    IS((a<const stipple::Ground&>().propose_move(a<const stipple::Call&>(), a<stipple::Random&>(), a<stipple::Point>(),
                                                 a<double>(), a<double>())),
       stipple::Ground::Move)
  }
}
}  // namespace stipple

// kit/chains/chain.hpp brings in: kit/chains/ground.hpp wrapper/gibbs.hpp
#include <stipple/kit/chains/chain.hpp>
namespace stipple {
void uses_93() {
  {
    (void)sizeof(stipple::Chain);
    struct Derived : stipple::Chain {
      using stipple::Chain::attempt;
      using stipple::Chain::call_;
      using stipple::Chain::frozen_totals_;
      using stipple::Chain::interactions_;
      using stipple::Chain::members_;
      using stipple::Chain::model_;
      using stipple::Chain::propose;
      using stipple::Chain::random_;
      using stipple::Chain::slots;
      using stipple::Chain::state_;
      using stipple::Chain::totals_;
      using stipple::Chain::try_move;
      std::size_t size() const override;
      std::vector<Site> sites() const override;
      void propose(std::size_t) override;
      std::vector<std::uint32_t> slots() const override;
    };
    static_assert(!std::is_abstract_v<Derived>);
    IS((a<stipple::Chain&>().advance(a<std::size_t>())), void)
    IS((a<const stipple::Chain&>().size()), std::size_t)
    IS((a<const stipple::Chain&>().sites()), std::vector<Site>)
    IS((a<const stipple::Chain&>().model()), const stipple::Gibbs&)
    IS((a<const stipple::Chain&>().totals()), const stipple::Statistics&)
    IS((a<stipple::Chain&>().set_interactions(a<std::span<const double>>())), void)
    IS((a<const stipple::Chain&>().observe()), std::vector<double>)
  }
  (void)stipple::kEverywhere;
}
}  // namespace stipple

// kit/chains/fixed_chain.hpp brings in: kit/chains/chain.hpp
#include <stipple/kit/chains/fixed_chain.hpp>
namespace stipple {
void uses_94() {
  {
    (void)sizeof(stipple::Enclosures);
    (void)stipple::Enclosures{a<std::vector<Ground>>(), a<std::vector<std::string>>(), a<std::vector<std::uint32_t>>(),
                              a<stipple::Box>()};
    (void)stipple::Enclosures{.grounds = a<std::vector<Ground>>(),
                              .names = a<std::vector<std::string>>(),
                              .part_of = a<std::vector<std::uint32_t>>(),
                              .bounds = a<stipple::Box>()};
    static_assert(std::is_same_v<decltype(stipple::Enclosures::grounds), std::vector<Ground>>);
    static_assert(std::is_same_v<decltype(stipple::Enclosures::names), std::vector<std::string>>);
    static_assert(std::is_same_v<decltype(stipple::Enclosures::part_of), std::vector<std::uint32_t>>);
    static_assert(std::is_same_v<decltype(stipple::Enclosures::bounds), stipple::Box>);
    IS((a<stipple::Enclosures&>().add(a<stipple::Ground>(), a<const std::string&>(), a<std::size_t>())), void)
  }
  {
    (void)sizeof(stipple::FixedChain);
    using Leeway = stipple::FixedChain::Leeway;
    static_assert(std::is_convertible_v<stipple::FixedChain*, stipple::Chain*>);
    (void)new stipple::FixedChain(a<const stipple::Call&>(), a<const stipple::Gibbs&>(),
                                  a<const stipple::Enclosures&>(), a<std::span<const Site>>(), a<stipple::Random>());
    IS((stipple::FixedChain::start(a<const stipple::Gibbs&>(), a<const stipple::Enclosures&>(),
                                   a<const stipple::Coordinates&>(), a<bool>(), a<stipple::Random&>())),
       std::vector<Site>) {
      (void)sizeof(stipple::FixedChain::Leeway);
      (void)stipple::FixedChain::Leeway{a<std::uint32_t>(), a<double>(), a<double>()};
      (void)stipple::FixedChain::Leeway{.part = a<std::uint32_t>(), .least = a<double>(), .most = a<double>()};
      static_assert(std::is_same_v<decltype(stipple::FixedChain::Leeway::part), std::uint32_t>);
      static_assert(std::is_same_v<decltype(stipple::FixedChain::Leeway::least), double>);
      static_assert(std::is_same_v<decltype(stipple::FixedChain::Leeway::most), double>);
    }
    IS((a<stipple::FixedChain&>().allow(a<const std::vector<Leeway>&>())), void)
    IS((a<stipple::FixedChain&>().follow_trend(a<double>())), void)
    IS((a<const stipple::FixedChain&>().size()), std::size_t)
    IS((a<const stipple::FixedChain&>().sites()), std::vector<Site>)
  }
}
}  // namespace stipple

// kit/chains/free_chain.hpp brings in: kit/chains/chain.hpp
#include <stipple/kit/chains/free_chain.hpp>
namespace stipple {
void uses_95() {
  {
    (void)sizeof(stipple::FreeChain);
    static_assert(std::is_convertible_v<stipple::FreeChain*, stipple::Chain*>);
    (void)new stipple::FreeChain(a<const stipple::Call&>(), a<const stipple::Gibbs&>(), a<const stipple::Domain&>(),
                                 a<stipple::Random>());
    (void)new stipple::FreeChain(a<const stipple::Call&>(), a<const stipple::Gibbs&>(), a<const stipple::Domain&>(),
                                 a<stipple::Random>(), a<std::span<const Site>>());
    IS((a<stipple::FreeChain&>().set_trend(a<const stipple::TrendTerms&>())), void)
    IS((a<stipple::FreeChain&>().add(a<std::span<const Site>>())), std::size_t)
    IS((a<stipple::FreeChain&>().crowd(a<std::size_t>())), void)
    IS((a<stipple::FreeChain&>().fill()), bool)
    IS((a<stipple::FreeChain&>().fill(a<double>())), bool)
    IS((a<const stipple::FreeChain&>().size()), std::size_t)
    IS((a<const stipple::FreeChain&>().sites()), std::vector<Site>)
  }
}
}  // namespace stipple

// kit/random/placement.hpp brings in: kit/random/scatter.hpp wrapper/options.hpp wrapper/regions.hpp
#include <stipple/kit/random/placement.hpp>
namespace stipple {
void uses_96() {
  {
    (void)sizeof(stipple::PlacementOptions);
    (void)stipple::PlacementOptions{a<stipple::Regions>(), a<std::string>()};
    (void)stipple::PlacementOptions{.regions = a<stipple::Regions>(), .no_weight = a<std::string>()};
    static_assert(std::is_same_v<decltype(stipple::PlacementOptions::regions), stipple::Regions>);
    static_assert(std::is_same_v<decltype(stipple::PlacementOptions::no_weight), std::string>);
    IS((stipple::PlacementOptions::declare(a<OptionList<stipple::PlacementOptions>&>())), void)
  }
  IS((stipple::strata_of(a<const stipple_counts&>())), std::map<std::string, std::vector<std::size_t>>) {
    (void)sizeof(stipple::Placement);
    (void)new stipple::Placement(a<const stipple::Call&>(), a<const stipple::PlacementOptions&>(),
                                 a<const stipple::TrendTerms&>(), a<const char*>(), a<stipple::Random&>());
    (void)new stipple::Placement(a<const stipple::Call&>(), a<const stipple::PlacementOptions&>(),
                                 a<const stipple::TrendTerms&>(), a<const char*>(), a<stipple::Random&>(),
                                 a<std::span<const double>>());
    IS((a<const stipple::Placement&>().size()), std::size_t)
    IS((a<const stipple::Placement&>().start(a<std::size_t>())), std::size_t)
    IS((a<const stipple::Placement&>().scatter(a<std::size_t>())), const stipple::Scatter*)
    IS((a<const stipple::Placement&>().draw(a<stipple::Random&>())), stipple::Coordinates)
    IS((a<const stipple::Placement&>().pattern(a<stipple::Coordinates>())), stipple::Pattern)
  }
}
}  // namespace stipple

// kit/chains/settle.hpp brings in: kit/chains/chain.hpp wrapper/component.hpp
#include <stipple/kit/chains/settle.hpp>
#ifndef STIPPLE_CHAIN_LENGTH
#error STIPPLE_CHAIN_LENGTH is gone
#endif
namespace stipple {
void uses_97() {
  {
    (void)sizeof(stipple::ChainOptions);
    (void)stipple::ChainOptions{a<std::optional<std::size_t>>()};
    (void)stipple::ChainOptions{.steps = a<std::optional<std::size_t>>()};
    static_assert(std::is_same_v<decltype(stipple::ChainOptions::steps), std::optional<std::size_t>>);
    IS((stipple::ChainOptions::declare(a<OptionList<stipple::ChainOptions>&>())), void)
    IS((stipple::ChainOptions::add_trace(a<stipple::ResultList&>())), void)
  }
  IS((stipple::settle(a<const stipple::Call&>(), a<stipple::Chain&>(), a<const stipple::ChainOptions&>(),
                      a<const std::function<std::unique_ptr<Chain>()>&>())),
     void)
  IS((stipple::sweeps_until_agreement(a<const stipple::Call&>(), a<stipple::Chain&>(), a<stipple::Chain&>())), double)
}
}  // namespace stipple

STIPPLE_PLUGIN("released", "1");
