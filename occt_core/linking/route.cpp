#include "linking/route.hpp"

#include "base/parallel.hpp"
#include "linking/ordering.hpp"
#include "toolpath/fitting.hpp"

namespace cusp {

Toolpath route(const Task& task, std::vector<Pass> passes, const RouteSettings& settings, Progress& progress) {
  progress.begin("linking");
  std::vector<Stretch> stretches =
      link_passes(task, order_passes(std::move(passes), progress), settings.clearance, progress);
  for (Stretch& stretch : stretches) {
    double& height = stretch.stations.front().centre.z;
    if (stretch.motion == Motion::kPlunge)
      height = std::max(height, settings.stock_top + settings.clearance + task.contact.corner());
  }

  progress.begin("fitting arcs");
  const Fitter fitter(task.contact, task.finish, settings.limits);
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < stretches.size(); ++i) add_pieces(i, stretches[i].stations, pieces);
  const std::vector<std::vector<Move>> fitted = parallel_map(pieces.size(), 1, progress, [&](std::size_t i) {
    return fitter.fit(pieces[i].stations, stretches[pieces[i].list].motion);
  });

  double plane = settings.top + settings.clearance;
  for (const std::vector<Move>& moves : fitted) {
    for (const Move& move : moves) plane = std::max(plane, move.to.z);
  }
  for (const Stretch& stretch : stretches) {
    if (stretch.motion == Motion::kPlunge) plane = std::max(plane, fitter.tip_at(stretch.stations.front()).z);
  }
  plane = settings.limits.resolution * std::ceil(plane / settings.limits.resolution - 1e-6);
  const auto above = [&](const Vec3& tip) { return Vec3{tip.x, tip.y, plane}; };

  Toolpath toolpath = settings.blank;
  std::vector<Move>& moves = toolpath.moves;
  const auto rapid_to = [&](const Vec3& tip) {
    if (tip != toolpath.before(moves.size())) moves.push_back({Motion::kRapid, tip});
  };
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const bool plunge = stretches[pieces[i].list].motion == Motion::kPlunge;
    if (plunge) {
      const Vec3 top = fitter.tip_at(pieces[i].stations.front());
      if (i == 0) toolpath.start = above(top);
      rapid_to(above(toolpath.before(moves.size())));
      rapid_to(above(top));
      rapid_to(top);
    }
    for (const Move& move : fitted[i]) moves.emplace_back(move).feed = plunge ? settings.plunge_feed : settings.feed;
  }
  rapid_to(above(toolpath.before(moves.size())));
  return toolpath;
}

}  // namespace cusp
