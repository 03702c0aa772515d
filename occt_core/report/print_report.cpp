#include "report/print_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "job/print_sheet.hpp"
#include "report/canvas.hpp"
#include "report/page_text.hpp"

namespace cusp {

using nlohmann::json;

json layers_json(const PrintResult& result, bool in_full) {
  const std::vector<additive::PrintedLayer>& layers = result.print.layers;
  std::vector<float> points, volumes, feeds, axes;
  std::vector<std::uint8_t> features;
  json list = json::array(), legend = json::array();
  add_point(layers[0].toolpath.start, points);
  for (std::size_t index = 0; index < layers.size(); ++index) {
    const additive::PrintedLayer& layer = layers[index];
    const std::vector<Move>& moves = layer.toolpath.moves;
    Vec3 kept = layer.toolpath.start;
    double skipped = 0;  // bounds how far the line strays from the points that are left out
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (!in_full && i + 1 < moves.size() && layer.beads[i + 1].feature == layer.beads[i].feature &&
          (skipped += distance_to_segment(moves[i].to, kept, moves[i + 1].to)) < 0.04)
        continue;
      add_point(kept = moves[i].to, points);
      skipped = 0;
      features.push_back(static_cast<std::uint8_t>(layer.beads[i].feature));
      if (!in_full) continue;
      volumes.push_back(layer.beads[i].volume);
      feeds.push_back(static_cast<float>(moves[i].feed));
      add_point(moves[i].axis, axes);
    }
    list.push_back({{"end", features.size()},
                    {"shape", name_of(layer.shape)},
                    {"level", layer.level},
                    {"thickness", layer.thickness},
                    {"seconds", result.seconds[index]}});
  }
  for (const additive::FeatureNames& names : additive::kFeatures)
    legend.push_back(json::array({names.words, fmt::format("#{:06x}", names.colour)}));
  json all{{"points", packed(points)}, {"features", packed(features)}, {"layers", std::move(list)}, {"legend", legend}};
  if (in_full) all.update({{"volumes", packed(volumes)}, {"feeds", packed(feeds)}, {"axes", packed(axes)}});
  return all;
}

std::string print_report_html(const PrintResult& result, Progress& progress) {
  progress.begin("drawing the report");
  const Box &bounds = result.bounds, &bed = result.printer.bed.box;
  const additive::Recipe& recipe = result.recipe.recipe;
  return page_text(
      "print.html",
      {{"title", result.name},
       {"verdict", fmt::format("{}, {:.2f} m, {:.1f} g", duration_text(result.minutes), result.metres, result.grams)},
       {"warnings", result.warnings},
       {"setup", rows_json(print_setup_rows(result))},
       {"summary", rows_json(print_rows(result))},
       {"unconfirmed", result.printer.machine.unconfirmed},
       {"bounds", {{bounds.low.x, bounds.low.y, bounds.low.z}, {bounds.high.x, bounds.high.y, bounds.high.z}}},
       {"bed",
        {{"centre", {bed.centre().x, bed.centre().y}},
         {"size", {bed.size().x, bed.size().y}},
         {"round", result.printer.bed.round}}},
       {"mandrel", {{"radius", recipe.layering.mandrel_radius}, {"top", result.print.mandrel_top}}},
       {"path", layers_json(result, false)}});
}

std::string print_picture_png(const PrintResult& result) {
  const auto for_each_bead = [&](auto visit) {
    for (const additive::PrintedLayer& layer : result.print.layers) {
      for (std::size_t i = 0; i < layer.beads.size(); ++i) {
        if (layer.beads[i].volume > 0 && layer.beads[i].feature != additive::Feature::kPrime)
          visit(layer.toolpath.before(i), layer.toolpath.moves[i], layer.beads[i]);
      }
    }
  };
  Polyline subject;
  for_each_bead([&](const Vec3&, const Move& move, const additive::Bead&) { subject.push_back(move.to); });
  Canvas canvas(subject);
  // Each bead is a ridge, so that light and shade tell it from its neighbours.
  for_each_bead([&](const Vec3& from, const Move& move, const additive::Bead& bead) {
    const unsigned hex = names_of(bead.feature).colour;
    const Vec3 colour = Vec3{1.0 * (hex >> 16), 1.0 * (hex >> 8 & 255), 1.0 * (hex & 255)} / 255;
    for (const double side : {-0.5, 0.5}) {
      const Vec3 foot = side * bead.width * unit(cross(move.axis, move.to - from)) - bead.height * move.axis;
      canvas.fill({from, move.to, move.to + foot}, colour);
      canvas.fill({from, move.to + foot, from + foot}, colour);
    }
  });
  return canvas.png();
}

}  // namespace cusp
