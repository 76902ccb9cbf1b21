#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/parameters.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {
namespace {

struct ParameterErrors {
  static constexpr auto name = "measure.parameters";
  static constexpr auto summary = "The difference between the parameters of two models.";
  static constexpr auto manual = R"(
For each parameter of `model` that is not held, its value less that of the parameter with the same name in `reference`.
With the true model as the reference, the mean over repeats is an estimator's bias.)";

  struct Options {
    Parameters model;
    Parameters reference;

    static void declare(OptionList<Options>& list) {
      list.add("model", &Options::model, "A model, usually a fitted one.");
      list.add("reference", &Options::reference, "The model to compare it with.");
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The columns parameter and value."); }

  static Value run(const Options& options, const Call& call) {
    options.model.require_values("model");
    std::vector<std::string> names;
    std::vector<std::string> lacking;
    std::vector<double> differences;
    for (const std::size_t index : options.model.estimated()) {
      const Parameter& own = options.model.all()[index];
      names.emplace_back(own.name);
      differences.push_back(kMissing);
      for (const Parameter& other : options.reference.all()) {
        if (names.back() == other.name) differences.back() = own.value - other.value;
      }
      if (std::isnan(differences.back())) lacking.push_back(names.back());
    }
    if (!lacking.empty())
      call.warn("reference",
                fmt::format("the reference has no value for {}, so there is no difference", listed(lacking)));
    ColumnSet columns;
    columns.texts("parameter", names).key().numbers("value", std::move(differences));
    return make_table(std::move(columns));
  }
};

const Register<ParameterErrors> registered;

}  // namespace
}  // namespace stipple
