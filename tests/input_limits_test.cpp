// Files beyond the limits in docs/parts.md. Those of 3MF and PNG are tested beside their readers.
#include <fmt/core.h>

#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include "examples/shapes.hpp"
#include "geometry/cad_reader.hpp"
#include "geometry/cad_shape.hpp"
#include "geometry/model.hpp"
#include "job/job_file.hpp"
#include "job/verify_job.hpp"
#include "readback/reading.hpp"
#include "tests/support.hpp"

namespace cusp::test {
namespace {

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

std::string why_not(const std::string& name, const std::string& bytes) {
  return refusal([&] { read_model(written(name, bytes)); });
}

/// Its product is #5, its shape #10, a placement #11, and its context #83.
std::string dome_step() { return contents(saved("dome.step", shapes::dome(5))); }

std::string with_entities(const std::string& entities) {
  return replaced(dome_step(), "ENDSEC;\nEND-", entities + "ENDSEC;\nEND-");
}

/// Levels over the dome, each of copies of the one below; or, to `loop`, of the top one.
std::string step_assembly(int levels, int copies, bool loop = false) {
  std::string text;
  for (int level = 1; level <= levels; ++level) {
    const int own = 1000 * level, inner = loop && level == 1 ? 1000 * levels : own - 1000;
    text += fmt::format(
        "#{0}005=PRODUCT_DEFINITION('','',#6,#9);#{0}004=PRODUCT_DEFINITION_SHAPE('','',#{0}005);\n"
        "#{0}010=SHAPE_REPRESENTATION('',(#11),#83);#{0}003=SHAPE_DEFINITION_REPRESENTATION(#{0}004,#{0}010);\n",
        level);
    for (int copy = 0; copy < copies; ++copy) {
      text += fmt::format(
          "#{0}0=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{1},#{2},$);#{0}1=PRODUCT_DEFINITION_SHAPE('','',#{0}0);\n"
          "#{0}2=(REPRESENTATION_RELATIONSHIP('','',#{3},#{4})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{0}3)"
          "SHAPE_REPRESENTATION_RELATIONSHIP());#{0}3=ITEM_DEFINED_TRANSFORMATION('','',#11,#11);\n"
          "#{0}4=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{0}2,#{0}1);\n",
          own / 10 + 10 + copy, own + 5, inner + 5, inner + 10, own + 10);
    }
  }
  return with_entities(text);
}

/// The same with mapped items, which older exporters use.
std::string step_mapping(int levels, int copies, bool loop = false) {
  std::string text;
  for (int level = 1; level <= levels; ++level) {
    text += fmt::format(
        "#{0}001=REPRESENTATION_MAP(#11,#{1});#{0}002=MAPPED_ITEM('',#{0}001,#11);\n"
        "#{0}010=SHAPE_REPRESENTATION('',(#11{2}),#83);\n",
        level, 1000 * (loop && level == 1 ? levels : level - 1) + 10, repeated(fmt::format(",#{}002", level), copies));
  }
  return replaced(with_entities(text), "(#4,#10)", fmt::format("(#4,#{}010)", levels));
}

/// Each entity is its type and its parameters. Only the last stands by itself.
std::string iges_of(const std::vector<std::pair<int, std::string>>& entities) {
  std::string directory, parameters;
  for (std::size_t i = 0; i < entities.size(); ++i) {
    const auto& [type, values] = entities[i];
    directory += fmt::format("{0:8}{1:8}{2:48}000{3}0000D{4:07}\n{0:8}{2:16}{5:8}{2:40}D{6:07}\n", type, i + 1, "",
                             i + 1 < entities.size() ? 1 : 0, 2 * i + 1, 1, 2 * i + 2);
    parameters += fmt::format("{:65}{:07}P{:07}\n", fmt::format("{},{};", type, values), 2 * i + 1, i + 1);
  }
  const std::string usual = contents(saved("dome.igs", shapes::dome(5)));
  return usual.substr(0, usual.find("D0000001") - 72) + directory + parameters + usual.substr(usual.size() - 81);
}

/// Subfigures over a ruled surface.
std::string iges_figures(int levels, int copies, bool loop = false) {
  std::vector<std::pair<int, std::string>> entities{{110, "0,0,0,5,0,0"}, {110, "0,5,0,5,5,0"}, {118, "1,3,0,0"}};
  for (int level = 1; level <= levels; ++level) {
    const int inner = 4 * (loop && level == 1 ? levels : level - 1) + 5;
    entities.emplace_back(308, fmt::format("{},1HA,{}{}", level, copies, repeated(fmt::format(",{}", inner), copies)));
    entities.emplace_back(408, fmt::format("{},0,0,0,1", 4 * level + 3));
  }
  return iges_of(entities);
}

std::string brep_compounds(int levels, int copies) {
  TopoDS_Shape shape = BRepPrimAPI_MakeBox(5, 5, 5).Shape();
  for (int level = 0; level < levels; ++level) {
    TopoDS_Compound compound;
    BRep_Builder().MakeCompound(compound);
    BRep_Builder().Add(compound, shape);
    shape = compound;
  }
  // The library's own writer would visit every copy, so they are made in the text.
  std::string text = contents(saved("nest.brep", shape));
  for (int inner = 2; inner <= levels + 1; ++inner) {
    const std::string part = fmt::format("+{} 0 ", inner);
    text = replaced(text, fmt::format("\n{}*", part), fmt::format("\n{}*", repeated(part, copies)));
  }
  return text;
}

TEST(InputLimits, AssembliesMayNestButNotLoopOrMultiplyWithoutEnd) {
  using Nest = std::string(int, int, bool);
  for (const auto& [name, nest] : std::vector<std::pair<const char*, Nest*>>{
           {"products.step", step_assembly}, {"mapped.step", step_mapping}, {"figures.igs", iges_figures}}) {
    EXPECT_NEAR(read_model(written(name, nest(30, 1, false))).bounds.high.x, 5, 1e-3) << name;
    EXPECT_THAT(why_not(name, nest(3, 1, true)), HasSubstr("contains itself"));
    EXPECT_THAT(why_not(name, nest(300, 1, false)), HasSubstr("limit of 256 deep"));
    EXPECT_THAT(why_not(name, nest(12, 10, false)), HasSubstr("limit of 1000000 components"));
  }
  EXPECT_EQ(parse_step(step_assembly(2, 3))->face_count(), 9 * 2);
  EXPECT_EQ(parse_brep(brep_compounds(30, 1))->face_count(), 6);
  EXPECT_THAT(why_not("deep.brep", brep_compounds(300, 1)), HasSubstr("limit of 256 deep"));
  EXPECT_THAT(why_not("many.brep", brep_compounds(12, 10)), HasSubstr("limit of 1000000 components"));
  EXPECT_THAT(why_not("faces.brep", brep_compounds(6, 8)), HasSubstr("limit of 1000000 faces"));
}

TEST(InputLimits, StepGeometryMayNotLoopButStylesAndNamesMayHoldAnything) {
  const std::string step = dome_step();
  EXPECT_THAT(why_not("edge.step", replaced(step, "*,*,#21,.F.", "*,*,#20,.F.")), HasSubstr("#20 contains itself"));
  EXPECT_THAT(why_not("twice.step", replaced(step, "#18 =", "#14 =")), HasSubstr("#14 is defined twice"));
  EXPECT_THAT(why_not("list.step", replaced(step, "(0.,0.,0.)", repeated("(", 300) + "0." + repeated(")", 300))),
              HasSubstr("limit of 256 deep"));
  const std::string named = "CLOSED_SHELL('Bob''s #16 " + repeated("(", 300) + "', /* #16 */";
  EXPECT_EQ(parse_step(replaced(step, "CLOSED_SHELL('',", named))->face_count(), 2);
  const std::string styled = with_entities(
      "#900=SHAPE_REPRESENTATION('',(#901),#83);#901=STYLED_ITEM('',(#902),#15);\n"
      "#902=PRESENTATION_STYLE_BY_CONTEXT((NULL_STYLE(.NULL.)),#900);\n");
  EXPECT_EQ(parse_step(styled)->face_count(), 2);
}

TEST(InputLimits, DamageThatCrashesTheCadLibraryIsRefusedAndTheNextFileIsRead) {
  const std::string step = dome_step();
  for (int i = 0; i < 2; ++i) {
    EXPECT_THAT(why_not("huge.step", replaced(step, "5.", "1.E200")), HasSubstr("cannot read"));
    EXPECT_EQ(parse_step(step)->face_count(), 2);
  }
}

/// With a hole for most of its bytes, so that it takes no room.
std::filesystem::path file_of_megabytes(const std::string& name, std::uintmax_t megabytes) {
  std::filesystem::resize_file(written(name, "solid"), megabytes << 20);
  return scratch(name);
}

TEST(InputLimits, AFileThatIsTooLargeOrOfAnotherKindIsRefusedUnread) {
  for (const char* name : {"big.stl", "big.3mf", "big.step", "big.igs", "big.brep", "big.xyz", "big.png"})
    EXPECT_THAT(refusal([&] { read_model(file_of_megabytes(name, 2049)); }), HasSubstr("limit of 2048 MB"));
  EXPECT_THAT(refusal([] { read_model(file_of_megabytes("big.iso", 2049)); }), HasSubstr("must end in"));
  EXPECT_THAT(refusal([] { read_job_file(file_of_megabytes("big.toml", 2)); }), HasSubstr("limit of 1 MB"));
  Progress progress;
  const Job job = single_operation("part.stl", settings_with());
  EXPECT_THAT(refusal([&] { verify_program(job, file_of_megabytes("big.nc", 513), progress); }),
              HasSubstr("limit of 512 MB"));
}

TEST(InputLimits, CoordinatesRowsLinesAndTablesAreBounded) {
  EXPECT_THAT(why_not("far.stl", ascii_stl(box_mesh({}, {1, 1, 1e200}))), HasSubstr("beyond the limit of 1e+12"));
  EXPECT_THAT(why_not("row.xyz", "0 0 0\n" + repeated("1 ", 6000)), HasSubstr("line 2: it is over the limit of 10000"));
  EXPECT_THAT(why_not("novel.txt", repeated("some words\n", 10001)), HasSubstr("no point in its first 10000 rows"));
  EXPECT_THAT(refusal([] { read_program("G0\n" + repeated("G0", 6000)); }),
              HasSubstr("line 2: it is over the limit of 10000"));
  EXPECT_THAT(refusal([] { read_program(repeated(std::string(1000, '\n'), 40'001)); }),
              HasSubstr("limit of 40000000 lines"));
  EXPECT_THAT(refusal([] { read_program(repeated(repeated("X1\n", 1000), 20'001)); }),
              HasSubstr("limit of 20000000 blocks"));
  const auto why_not_job = [](const std::string& text) {
    return refusal(
        [&] { read_job_file(written("job.toml", "format = 1\npart = 'a.stl'\nmachine = 'grbl'\n" + text)); });
  };
  EXPECT_THAT(why_not_job(repeated("[[fixtures]]\n", 1001)), HasSubstr("line 1004: the job is over the limit of 1000"));
  EXPECT_THAT(why_not_job("a = " + repeated("[", 20) + repeated("]", 20)), HasSubstr("more than 16 deep"));
  EXPECT_THAT(why_not_job("a = " + repeated("[", 100000)), HasSubstr("line 4"));
}

TEST(Limits, APartThatNeedsFarTooManyTrianglesIsRefusedFromARoughMesh) {
  const Settings settings =
      settings_with({{"scale", "80"}, {"tool", "ball:200"}, {"scallop", "1"}, {"tolerance", "0.001"}});
  EXPECT_THAT(refusal([&] { finished(saved("wave.step", shapes::wave()), settings); }),
              HasSubstr("20000000 triangles"));
}

}  // namespace
}  // namespace cusp::test
