// Files as users bring them: in other units, places, scripts and locales, and less than sound.
#include <fmt/core.h>

#include <BRepAlgoAPI_Splitter.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <clocale>
#include <gp_Pln.hxx>
#include <locale>
#include <nlohmann/json.hpp>

#include "examples/shapes.hpp"
#include "exchange/exchange.hpp"
#include "geometry/seamless.hpp"
#include "tests/print_judge.hpp"
#include "tests/stock_judge.hpp"

namespace cusp::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::Not;

const std::string kCommand = "'" CUSP_PROGRAM "' ";
const std::string kBall = " --tool ball:6 --scallop 0.1 --machine grbl";

TopoDS_Shape block() { return shapes::rimmed_box(14, 12, 6, 3); }

Mesh block_mesh() {
  Progress progress;
  return place_seamless(read_model(saved("block.step", block())), {}, 0.004, progress).mesh;
}

TopoDS_Shape moved(const TopoDS_Shape& shape, const Vec3& by) {
  gp_Trsf shift;
  shift.SetTranslation(gp_Vec(by.x, by.y, by.z));
  return BRepBuilderAPI_Copy(shape).Shape().Moved(shift);
}

/// However the file gives the block, it is milled to its true surface and printed with its true volume.
void expect_the_block(const fs::path& file) {
  SCOPED_TRACE(file);
  const Result result = result_of(
      file, {operation_of(
                "mill", {"ball:6"},
                {{"origin", "bottom-front-left"}, {"stock", "margin:0"}, {"scallop", "0.05"}, {"tolerance", "0.02"}})});
  EXPECT_TRUE(result.holds());
  const auto rim_and_top = [](double u, double v) {
    return v < 0.5 ? Vec3{3 + 8 * u, 3 - 3 * std::sin(2 * v), 3 + 3 * std::cos(2 * v)} : Vec3{3 + 8 * u, 12 * v - 3, 6};
  };
  Judge(result.operations.back().toolpaths.at(0)).expect_promise(rim_and_top, {0.05, 0.02});
  const double volume = 14 * 12 * 6 - 52 * 9 * (1 - kPi / 4) + 4 * 27 * (5.0 / 3 - kPi / 2);
  EXPECT_NEAR(printed(file, {{"infill", "100"}}).volume(), volume, 0.01 * volume);
}

TEST(UserFiles, APartFarFromTheOriginNeedsOnlyAZeroNearIt) {
  const Vec3 far{1e5, -2e5, 1e5};
  Mesh mesh = block_mesh();
  for (Vec3& point : mesh.points) point += far;
  expect_the_block(written("far.stl", ascii_stl(mesh)));
  expect_the_block(saved("far.step", moved(block(), far)));
  EXPECT_THAT(refusal([] { finished(scratch("far.step")); }), HasSubstr("set origin"));
}

TEST(UserFiles, NormalsMayFaceEitherWay) {
  Mesh mesh = block_mesh();
  Random random(1);
  for (auto& corners : mesh.triangles) {
    if (random.between(0, 1) < 0.5) std::swap(corners[0], corners[1]);
  }
  expect_the_block(written("flipped.stl", binary_stl(mesh)));
  expect_the_block(saved("inside-out.brep", block().Reversed()));
}

TEST(UserFiles, FacesNeedNotBeSewnOrAgreeOnTheirSides) {
  TopoDS_Compound loose;
  BRep_Builder().MakeCompound(loose);
  Random random(2);
  for (TopExp_Explorer faces(block(), TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Shape face = moved(faces.Current(), random.point(0.002));
    BRep_Builder().Add(loose, random.between(0, 1) < 0.5 ? face.Reversed() : face);
  }
  for (const char* name : {"loose.step", "loose.igs"}) expect_the_block(saved(name, loose));
}

TEST(UserFiles, SliversDoNoHarm) {
  const Mesh sound = block_mesh();
  Mesh mesh;
  for (std::size_t i = 0; i < sound.triangles.size(); ++i) {
    const auto [a, b, c] = sound.corners(i);
    const Vec3 near = blend({a, b, c}, {0.5, 0.5 - 1e-9, 1e-9});
    for (const Triangle& piece : {Triangle{a, b, near}, {b, c, near}, {c, a, near}, {a, a, b}}) mesh.add(piece);
  }
  expect_the_block(written("slivers.stl", ascii_stl(mesh)));

  TopTools_ListOfShape parts, planes;
  for (const double x : {7.0, 7.00002})
    planes.Append(BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(x, 0, 0), gp::DX()), -50, 50, -50, 50).Shape());
  BRepAlgoAPI_Splitter splitter;
  parts.Append(TopExp_Explorer(block(), TopAbs_SHELL).Current());
  splitter.SetArguments(parts);
  splitter.SetTools(planes);
  splitter.Build();
  const fs::path file = saved("slivers.step", splitter.Shape());
  EXPECT_EQ(read_model(file).face_count, 10 + 2 * 6);
  expect_the_block(file);
}

TEST(UserFiles, StepInInchesIsConverted) {
  const std::string step =
      replaced(contents(saved("dome.step", shapes::dome(0.5))), "#84 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT",
               "#84 = ( CONVERSION_BASED_UNIT('INCH',#901) LENGTH_UNIT() NAMED_UNIT(#902) );\n"
               "#901 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#900);\n#902 = "
               "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
               "#900 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT");
  EXPECT_NEAR(read_model(written("INCH.Stp", step)).bounds.high.z, 12.7, 1e-4);
}

TEST(UserFiles, AMeshOfAnUnlikelySizeIsDoubtedByEveryCommand) {
  written("inches.stl", ascii_stl(box_mesh({-1, -1, 0}, {1, 1, 0.5})));
  written("sure.stl", ascii_stl(box_mesh({}, {12, 10, 2})));
  const std::string doubt = "inches.stl is taken to be in mm, and so is only 2 mm long; state its units";
  const auto said = [](const std::string& words) { return shell(kCommand + words).output; };
  for (const std::string& words : std::vector<std::string>{
           "rough inches.stl --tool flat:6 --machine grbl", "flats inches.stl --tool flat:6 --machine grbl",
           "mill inches.stl" + kBall, "rotary inches.stl --tool ball:6 --scallop 0.1 --machine cxz-mill",
           "print inches.stl --machine marlin", "finish sure.stl --fixture inches.stl" + kBall,
           "finish inches.stl" + kBall}) {
    EXPECT_THAT(said(words + " -o doubted.nc"), HasSubstr(doubt)) << words;
  }
  EXPECT_THAT(said("verify inches.stl doubted.nc" + kBall), HasSubstr(doubt));
  written("microns.stl", ascii_stl(box_mesh({-9, -9, -4000}, {20, 20, 3})));
  EXPECT_THAT(said("finish sure.stl --stock microns.stl -o doubted.nc" + kBall), HasSubstr("is 4003 mm long"));
  for (const char* words : {"inches.stl --units mm", "inches.stl --scale 2", "sure.stl"})
    EXPECT_THAT(said(fmt::format("finish {} -o doubted.nc {}", words, kBall)), Not(HasSubstr("cuspcam:"))) << words;
}

TEST(UserFiles, PathsMayHaveSpacesAndAnyScript) {
  const std::string folder = "Мои детали (2)/", stem = "歯車 ü & 50%";
  fs::create_directory(scratch(folder));
  written(folder + "工作 1.TOML",
          fmt::format("format = 1\npart = '{0}.STP'\nmachine = 'dmu50-heidenhain'\noutput = '{0}.h'\n"
                      "report = '{0}.html'\npicture = '{0}.png'\n[[fixtures]]\nfile = '{0}.IGS'\n"
                      "[[tools]]\nnumber = 1\ncutter = 'ball:6'\n[[operations]]\ntool = 1\nscallop = 0.1\n",
                      stem));
  fs::rename(saved("part.step", block()), scratch(folder + stem + ".STP"));
  fs::rename(saved("clamp.igs", moved(block(), {40, 0, 0})), scratch(folder + stem + ".IGS"));
  const Outcome run = shell(fmt::format("TMPDIR='{0}' LC_ALL=C {1} run '{0}工作 1.TOML'", folder, kCommand));
  ASSERT_EQ(run.status, 0) << run.output;
  EXPECT_NE(contents(scratch(folder + stem + ".html")).find(R"(\u6b6f\u8eca \u00fc)"), std::string::npos);
  EXPECT_THAT(contents(scratch(folder + stem + ".png")), testing::StartsWith("\x89PNG"));
  EXPECT_THAT(contents(scratch(folder + stem + ".h")), testing::Each(testing::AllOf(testing::Gt(0), testing::Lt(127))));
  const Outcome verdict =
      shell(fmt::format("{0} verify '{1}.STP' '{1}.h' --tool ball:6 --scallop 0.1", kCommand, folder + stem));
  EXPECT_EQ(verdict.status, 0) << verdict.output;
}

TEST(UserFiles, APathFromAnOldCodePageIsNoObstacle) {
  written("Geh\xe4use.stl", ascii_stl(box_mesh({}, {8, 8, 1})));
  for (const std::string& words : {"finish" + kBall, std::string("print --machine marlin")}) {
    const Outcome outcome =
        shell(kCommand + words + " Geh\xe4use.stl -o Geh\xe4use.nc --report Geh\xe4use.html --json 2>/dev/null");
    EXPECT_EQ(outcome.status, 0) << words;
    EXPECT_TRUE(json::accept(outcome.output)) << outcome.output;
  }
}

/// German numbers, as in 1.234,5, for C and C++ in this process and for the commands that it starts.
class GermanLocale {
 public:
  GermanLocale() {
    const Outcome made = shell("mkdir -p locales && localedef -i de_DE -f ISO-8859-1 locales/de_DE");
    EXPECT_EQ(made.status, 0) << made.output;
    setenv("LOCPATH", scratch("locales").c_str(), 1);
    std::locale::global(std::locale("de_DE"));
  }
  ~GermanLocale() {
    std::locale::global(std::locale::classic());
    unsetenv("LOCPATH");
  }
};

TEST(UserFiles, ADecimalCommaInTheLocaleChangesNothing) {
  const TopoDS_Shape dome = moved(shapes::dome(5.25), {1000.5, 0, 0});
  const std::vector<fs::path> parts{saved("part.step", dome), saved("part.igs", dome), saved("part.brep", dome),
                                    written("part.stl", ascii_stl(box_mesh({}, {10.5, 8.25, 1.5}))),
                                    written("part.xyz", "0 0 0.5\n10.5 0 1\n0 10.5 1.25\n")};
  const fs::path job = written("part.toml",
                               "format = 1\npart = 'part.step'\nmachine = 'haas-umc750'\n[[tools]]\nnumber = 1\n"
                               "cutter = 'ball:6.35'\n[[operations]]\ntool = 1\nscallop = 0.125\n");
  const auto results = [&] {
    const auto ask = [](json request, const char* key) {
      Progress progress;
      request["format"] = 1;
      const json reply = json::parse(answer(request.dump(), progress));
      EXPECT_TRUE(reply.contains(key)) << reply;
      return reply.value(key, json());
    };
    json found;
    for (const fs::path& part : parts) found.push_back(ask({{"action", "inspect"}, {"part", part}}, "bounds"));
    found.push_back(ask({{"action", "run"}, {"job", job}}, "program"));
    found.push_back(ask({{"action", "print"}, {"part", parts[3]}, {"settings", {{"machine", "marlin"}}}}, "program"));
    return found;
  };
  const json usual = results();
  const GermanLocale locale;
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(json::diff(usual, results()), json::array());
  ASSERT_EQ(shell("LC_ALL=de_DE " + kCommand + "run part.toml -o part.nc").status, 0);
  EXPECT_EQ(contents(scratch("part.nc")), usual[parts.size()]);
}

}  // namespace
}  // namespace cusp::test
