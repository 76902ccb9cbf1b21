// Tables in zip and gzip files.
#include "tests/support/gis_files.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

class PackedTables : public testing::Test {
 protected:
  PackedTables() {
    project.write("r.geojson", three_squares())
        .write("d/T-Data.csv", "id,n\na,3\nb,0\nc,12\n")
        .write("d/T-Column-Metadata.csv", "Column Name,Label\nid,Area\nn,Cases\n")
        .write("d/T-Table-Notes.txt", "\"Notes, with a quote that is never closed\n")
        .write("d/datapackage.json", "{}")
        .write("later.tsv", "id\tn\na\t1\nb\t1\nc\t1\n");
  }

  static std::string counts_in(const std::string& file, const std::string& keys = "") {
    return regions_in("r.geojson", "crs = 'planar'\nid = 'id'\ncount = 'n'\ntable = '" + file + "'\n" + keys);
  }
  std::vector<double> counts(const std::string& file, const std::string& keys = "") const {
    return project.evaluate(counts_in(file, keys)).numbers("r", "count");
  }

  Project project;
};

TEST_F(PackedTables, AreReadAsDownloaded) {
  shell(project,
        "zip -qr census.zip d; gzip -c d/T-Data.csv > t.csv.gz; cp t.csv.gz misnamed.csv; ogr2ogr t.xlsx d/T-Data.csv;"
        "zip -q book.zip t.xlsx d/T-Table-Notes.txt; gzip -k t.xlsx");
  for (const char* file : {"census.zip", "t.csv.gz", "misnamed.csv", "book.zip", "t.xlsx.gz"}) {
    EXPECT_THAT(counts(file), ElementsAre(3, 0, 12)) << file;
  }
  EXPECT_THAT(project.evaluate("t = { use = 'read.table', path = 'census.zip' }").numbers("t", "n"),
              ElementsAre(3, 0, 12));
  shell(project, "printf 'x,y\\n1,2\\n3,5\\n' > p.csv; zip -q p.zip p.csv");
  EXPECT_THAT(project.evaluate("p = { use = 'read.points', path = 'p.zip' }").numbers("p", "y"), ElementsAre(2, 5));
}

TEST_F(PackedTables, AreChosenWithSheet) {
  shell(project, "zip -qr two.zip d later.tsv; zip -q both.zip r.geojson later.tsv");
  EXPECT_THAT(project.refusal(counts_in("two.zip")), says({"d/T-Data.csv", "later.tsv", "sheet = "}));
  for (const std::string name : {"d/T-Data.csv", "T-Data.csv", "t-data"}) {
    EXPECT_THAT(counts("two.zip", "sheet = '" + name + "'"), ElementsAre(3, 0, 12)) << name;
  }
  EXPECT_THAT(project.refusal(counts_in("two.zip", "sheet = 'later.csv'")), says({"Did you mean 'later.tsv'?"}));
  EXPECT_THAT(counts("both.zip", "sheet = 'later'"), ElementsAre(1, 1, 1));
  EXPECT_THAT(project.evaluate("t = { use = 'read.table', path = 'both.zip' }").texts("t", "id"),
              ElementsAre("a", "b", "c"));
}

TEST_F(PackedTables, ThatAreCutShortAreRefused) {
  shell(project, "gzip -c later.tsv | head -c -6 > t.tsv.gz; printf 'id,n\\na,x\\n' > bad.csv; zip -q bad.zip bad.csv");
  EXPECT_THAT(project.refusal(counts_in("t.tsv.gz")), says({"t.tsv.gz is damaged"}));
  EXPECT_THAT(project.refusal(counts_in("bad.zip", "missing = 'zero'")), says({"bad.csv in bad.zip", "line 2"}));
}

}  // namespace
}  // namespace stipple::test
