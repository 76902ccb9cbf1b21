// What the writers of saved files share.
#pragma once

#include <stipple/kit/files/output_file.hpp>
#include <stipple/wrapper/sink.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {

/// Cells that go into one file must have the same columns.
inline Error different_columns() {
  return bad_input("", "the cells of this step have different columns", "Use a step for each of the swept inputs.");
}

/// The files that programs take as part of a saved one, by what stands in place of its extension.
struct SideFiles {
  std::string extension;
  std::vector<std::string> derived;  // these can be made again
  std::vector<std::string> others;   // its own parts, and those that may hold somebody's work
};

/// For a writer that has `static std::vector<SideFiles> side_files()`.
template <class W>
struct SinkWithSideFiles : SinkComponent<W> {
  static void results(ResultList& list) {
    SinkComponent<W>::results(list);
    list.side("side_files", TableValue::Offers{}, "The files that go with a saved one, for the program's own use.");
  }

  static Value run(const NoOptions& options, const Call& call) {
    call.give("side_files", [] {
      std::vector<std::string> extensions;
      std::vector<std::string> endings;
      std::vector<double> derived;
      for (const SideFiles& format : W::side_files()) {
        for (const std::vector<std::string>* list : {&format.derived, &format.others}) {
          endings.insert(endings.end(), list->begin(), list->end());
          derived.resize(endings.size(), list == &format.derived ? 1 : 0);
        }
        extensions.resize(endings.size(), format.extension);
      }
      ColumnSet table;
      table.texts("extension", extensions).texts("ending", endings).numbers("derived", derived);
      return make_table(std::move(table));
    });
    return SinkComponent<W>::run(options, call);
  }
};

}  // namespace stipple
