#include "linking/route.hpp"

#include "base/parallel.hpp"
#include "linking/links.hpp"
#include "linking/ordering.hpp"
#include "stock/height_field.hpp"
#include "toolpath/fitting.hpp"

namespace cusp {
namespace {

/// The moves from one link through the air to the next.
struct Run {
  Toolpath path;
  Headings headings;  ///< at its end, and at its start
};

/// Of the lead that these stations begin or end; a pass without room for one has none.
Vec3 heading_of(const Stretch& lead, bool at_end) {
  const Stations& stations = lead.stations;
  const std::size_t i = at_end ? stations.size() - 1 : 1;
  return stations.size() > 1 ? unit(stations[i].centre - stations[i - 1].centre) : Vec3{};
}

/// A piece ends where a known fit begins, if one is near, so that the moves across its end can be kept too.
std::vector<Piece> pieces_to_fit(const std::vector<Stretch>& stretches, const FitMemory& known) {
  constexpr std::size_t kFarthest = 512;
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < stretches.size(); ++i) add_pieces(i, stretches[i].stations, pieces);
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    std::span<const Station>&before = pieces[i - 1].stations, &after = pieces[i].stations;
    for (std::size_t k = 0; pieces[i - 1].list == pieces[i].list && k < std::min(kFarthest, after.size()); ++k) {
      if (known.find(after.subspan(k)) == nullptr) continue;
      before = {before.data(), before.size() + k};
      after = after.subspan(k);
      break;
    }
  }
  return pieces;
}

std::vector<Run> fitted_runs(const Task& task, const std::vector<Stretch>& stretches, const RouteSettings& settings,
                             FitMemory& memory, Progress& progress) {
  const Fitter fitter(task.contact, task.finish, settings.limits);
  const std::vector<Piece> pieces = pieces_to_fit(stretches, memory);
  std::vector<std::vector<Fit>> fits(pieces.size());
  const std::vector<std::vector<Move>> fitted = parallel_map(pieces.size(), 1, progress, [&](std::size_t i) {
    fits[i] = fitter.fits_of(pieces[i].stations, memory);
    return fitter.moves_of(fits[i], pieces[i].stations.back(), stretches[pieces[i].list].motion);
  });
  memory = {};
  for (std::size_t i = 0; i < pieces.size(); ++i) memory.keep(pieces[i].stations, fits[i]);
  std::vector<Run> runs;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const Stretch& stretch = stretches[pieces[i].list];
    const bool is_first = i == 0 || pieces[i - 1].list != pieces[i].list;
    if (is_first && stretch.after_air) {
      runs.emplace_back().path.start = fitter.tip_at(stretch.stations.front());
      runs.back().headings.in = heading_of(stretch, false);
    }
    runs.back().headings.out = heading_of(stretch, true);
    for (std::size_t k = 0; k < fitted[i].size(); ++k) {
      Move& move = runs.back().path.moves.emplace_back(fitted[i][k]);
      move.feed = settings.feed;
      move.opens_pass = stretch.is_pass && is_first && k == 0;
    }
  }
  return runs;
}

}  // namespace

Toolpath route(const Task& task, std::vector<Pass> passes, const RouteSettings& settings, Progress& progress) {
  FitMemory memory;
  return route(task, std::move(passes), settings, memory, progress);
}

Toolpath route(const Task& task, std::vector<Pass> passes, const RouteSettings& settings, FitMemory& memory,
               Progress& progress) {
  progress.begin("linking");
  std::optional<HeightField> stock;
  if (settings.stock != nullptr) stock = *settings.stock;
  const IdlePlanner idle(task.contact, settings, stock ? &*stock : nullptr);
  const std::vector<Stretch> stretches =
      link_passes(task, order_passes(task, std::move(passes), idle, progress), progress);

  progress.begin("fitting arcs");
  const std::vector<Run> runs = fitted_runs(task, stretches, settings, memory, progress);

  progress.begin("linking");
  Toolpath toolpath = settings.blank;
  idle.go_to(toolpath, runs.at(0).path.start);
  const auto link_after = [&](std::size_t i) {
    const Toolpath& path = runs[i].path;
    return idle.link(path.before(path.moves.size()), runs[i + 1].path.start,
                     {runs[i].headings.out, runs[i + 1].headings.in});
  };
  // Without a stock to follow, links do not depend on one another.
  const std::vector<std::vector<Move>> links = parallel_map(stock ? 0 : runs.size() - 1, 4, progress, link_after);
  const auto add = [&](const std::vector<Move>& moves) {
    toolpath.moves.insert(toolpath.moves.end(), moves.begin(), moves.end());
  };
  for (std::size_t i = 0, cut = 0; i + 1 < runs.size(); ++i) {
    add(runs[i].path.moves);
    for (; stock && cut < toolpath.moves.size(); ++cut) {
      progress.check();
      if (toolpath.moves[cut].motion != Motion::kRapid) stock->cut(toolpath.cutter, Span(toolpath, cut));
    }
    add(stock ? link_after(i) : links[i]);
  }
  add(runs.back().path.moves);
  idle.leave(toolpath);
  return toolpath;
}

}  // namespace cusp
