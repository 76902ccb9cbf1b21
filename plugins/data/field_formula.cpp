#include <fmt/core.h>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/formula.hpp"

namespace stipple {
namespace {

class FormulaField {
 public:
  static constexpr auto name = "field.formula";
  static constexpr auto summary = "A field given by a formula in x, y and other fields.";
  static constexpr auto manual = STIPPLE_FORMULA_SYNTAX R"(

x and y are as the file of the regions or domain has them, so they may be degrees. A formula that uses only rasters and
`field.regions` is drawn from exactly. One that uses x or y is drawn from by rejection, under bounds that are found on
a grid; a warning says if it turns out to have finer detail.)";

  struct Options {
    std::string formula;
    std::vector<Named<Field>> fields;
    std::size_t resolution;
    std::optional<Domain> domain;

    static void declare(OptionList<Options>& list) {
      list.add("formula", &Options::formula, "Such as \"exp(-1.3 * x)\".");
      list.add("fields", &Options::fields, "Steps that the formula uses by their names.");
      list.add("resolution", &Options::resolution, "The cells of that grid along the longer side of a domain.")
          .at_least(1)
          .at_most(4096)
          .fallback(128);
      list.add("domain", &Options::domain, "Where the field is saved and drawn. Only saving needs it.");
    }
  };
  using Offers = Interfaces<Field, Table>;

  static void results(ResultList& list) { list.main(Offers{}, "The columns x, y and value."); }
  static void check(const Options& options) { const Formula parsed(options.formula, variables(options), "formula"); }
  static Value run(const Options& options, const Call& /*call*/) { return make_value<FormulaField>(options); }

  explicit FormulaField(const Options& options)
      : formula_(options.formula, variables(options), "formula"), domain_(options.domain.value_or(Domain())) {
    const std::vector<std::string> used = Formula::variables_in(options.formula, "formula");
    const auto uses = [&](const std::string& variable) { return std::count(used.begin(), used.end(), variable) > 0; };
    uses_location_ = uses("x") || uses("y");
    facts_.stepwise = !uses_location_;
    facts_.resolution = uses_location_ ? options.resolution : 0;
    for (const Named<Field>& input : options.fields) {
      fields_.push_back(uses(input.name) ? input.value : Field());
      if (!fields_.back()) continue;
      facts_.stepwise = facts_.stepwise && input.value.stepwise();
      facts_.resolution = std::max(facts_.resolution, input.value.resolution());
      if (facts_.lattice.columns == 0)
        std::tie(frame_, facts_.lattice) = std::pair(input.value.frame(), input.value.lattice());
    }
    if (domain_) {
      frame_ = domain_.frame();
      facts_.lattice = lattice_over(domain_.bounds(), frame_, options.resolution);
    }
    facts_.frame = frame_.raw();
  }

  stipple_field field() const { return facts_; }

  void evaluate(const Frame& frame, std::span<const double> x, std::span<const double> y, double* out) const {
    std::vector<std::vector<double>> values;
    for (const Field& input : fields_) values.push_back(input ? input.at(frame, x, y) : std::vector<double>());
    Coordinates file;
    if (uses_location_ && frame) {
      file = {{x.begin(), x.end()}, {y.begin(), y.end()}};
      frame.to_file(file.x, file.y);
      if (domain_) frame_.import(frame, file.x, file.y);
      x = file.x;
      y = file.y;
    }
    std::vector<const double*> columns{x.data(), y.data()};
    for (const std::vector<double>& column : values) columns.push_back(column.data());
    formula_.evaluate(columns, x.size(), out);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const auto lacks = [i](const std::vector<double>& column) { return !column.empty() && std::isnan(column[i]); };
      if (std::isnan(out[i]) && std::none_of(values.begin(), values.end(), lacks)) throw undefined({x[i], y[i]});
    }
  }

  void cut(const Frame& frame, int dimension, std::span<const Piece> pieces, const PieceReceiver& receive) const {
    std::vector<double> values(fields_.size() + 2);
    std::vector<const double*> columns;
    for (const double& value : values) columns.push_back(&value);
    const auto descend = [&](const auto& self, std::size_t index, std::span<const Piece> parts) -> void {
      if (index == fields_.size()) {
        double value = kMissing;
        if (facts_.stepwise) formula_.evaluate(columns, 1, &value);
        if (facts_.stepwise && std::isnan(value) && !parts.empty()) throw undefined(parts[0].a);
        for (const Piece& part : parts) receive(part, value);
      } else if (!fields_[index]) {
        self(self, index + 1, parts);
      } else {
        fields_[index].cut(frame, dimension, parts, [&](const Piece& part, double value) {
          values[index + 2] = value;
          self(self, index + 1, {&part, 1});
        });
      }
    };
    descend(descend, 0, pieces);
  }

  Columns table() const {
    return table_.get([&] { return tabulate(); }).view();
  }

 private:
  static std::vector<std::string> variables(const Options& options) {
    std::vector<std::string> names{"x", "y"};
    for (const Named<Field>& input : options.fields) {
      const bool plain = std::all_of(input.name.begin(), input.name.end(),
                                     [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.'; });
      if (!plain || input.name == "pi" || std::count(names.begin(), names.end(), input.name) > 0) {
        throw bad_input("fields", fmt::format("a formula cannot tell what '{}' means", input.name),
                        "Name the step with letters, digits and _ only, and not x, y or pi.");
      }
      names.push_back(input.name);
    }
    return names;
  }

  Error undefined(Point p) const {
    return bad_input("", fmt::format("the formula \"{}\" has no value at ({:.9g}, {:.9g})", formula_.text(), p.x, p.y),
                     "Look for 0 / 0, and for the root or logarithm of a negative number.");
  }

  ColumnSet tabulate() const {
    if (facts_.lattice.columns == 0)
      throw bad_input("", "a formula has no extent of its own", "Give its step a `domain`.");
    Coordinates centres = cell_centres(facts_.lattice);
    frame_.to_plane(centres.x, centres.y);
    std::vector<double> values(centres.size(), kMissing);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!domain_ || domain_.dimension() == 1 || domain_.contains(centres[i])) {
        evaluate(frame_, {&centres.x[i], 1}, {&centres.y[i], 1}, &values[i]);
      }
    }
    return tabulate_field(facts_.lattice, std::move(values));
  }

  Formula formula_;
  Domain domain_;
  std::vector<Field> fields_;  // empty where the formula does not use one
  bool uses_location_ = false;
  Frame frame_;
  stipple_field facts_{};
  Lazy<ColumnSet> table_;
};

const Register<FormulaField> registered;

}  // namespace
}  // namespace stipple
