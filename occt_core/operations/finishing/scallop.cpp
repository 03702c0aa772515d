// A pass finishes the surface as far as the points that are one scallop from its cutter: its cusp line. The next pass
// is the curve of centres whose cutters are one scallop from that line. Taking these half steps in turn needs no
// curvatures, and is exact across faces, creases and fillets of any radius.
#include "operations/finishing/scallop.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "operations/finishing/coverage.hpp"
#include "operations/finishing/fairing.hpp"
#include "operations/finishing/front.hpp"
#include "operations/finishing/joining.hpp"
#include "operations/finishing/spirals.hpp"

namespace cusp {
namespace {

template <class Curves>
void half_step(const Task& task, const std::vector<Stations>& stations, Front& front,
               const std::vector<int>& seeds = {}) {
  const Curves curves(task, stations);
  front.advance([&](const Station& station) { return curves.gauge(station); }, seeds);
}

std::vector<int> all_vertices(const CentreSurface& surface) {
  std::vector<int> vertices(surface.vertices.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  return vertices;
}

/// Works inward from all that borders on the uncut surface.
std::vector<Pass> passes_inward(const Task& task, Front& front, const StrategySettings& settings, Progress& progress) {
  std::vector<std::vector<Stations>> generations;
  for (std::vector<Stations> cusp_lines = front.loops(); !cusp_lines.empty(); cusp_lines = front.loops()) {
    half_step<CuspLines>(task, cusp_lines, front);
    std::vector<Stations>& loops = generations.emplace_back(front.loops());
    if (task.part.normals.empty() && task.contact.is_ball()) {
      for_chunks(loops.size(), 1, [&](std::size_t i, std::size_t) { loops[i] = faired(task, loops[i]); });
    }
    half_step<Coverage>(task, loops, front);
    // Mending finishes what a tiny loop would with one touch, and without a link.
    if (!settings.is_fixed())
      std::erase_if(loops, [&](const Stations& loop) { return length_of(centres_of(loop)) < 2.5 * task.step(); });
    progress.report(front.done());
  }
  if (settings.joining == Joining::kSpiral)
    return join_into_spirals(std::move(generations), task.step(), settings.direction);
  Generations loops(generations.size());
  for (std::size_t k = 0; k < loops.size(); ++k) {
    for (Stations& stations : generations[k]) loops[k].push_back({std::move(stations), true});
  }
  return joined(task, std::move(loops), settings.joining, settings.direction);
}

/// Works away from the first cusp lines alone, as far as the surface leads. Passes end on the region's border.
std::vector<Pass> passes_away(const PassSurface& ground, const std::vector<Stations>& start, Front& front,
                              const StrategySettings& settings, Progress& progress) {
  const Task& task = ground.task;
  half_step<CuspLines>(task, start, front, all_vertices(ground.surface));
  Generations generations;
  // A front that is held up at a crease gains no ground, and what lies beyond is left.
  for (int idle_rounds = 0; idle_rounds < 20;) {
    std::vector<Pass> passes = front.curves();
    if (passes.empty()) break;
    const double done = front.done();
    half_step<Coverage>(task, stations_of(passes), front);
    half_step<CuspLines>(task, stations_of(front.curves()), front);
    generations.push_back(std::move(passes));
    idle_rounds = front.done() > done ? 0 : idle_rounds + 1;
    progress.report(front.done());
  }
  return joined(task, std::move(generations), settings.joining, settings.direction);
}

/// The highest station of each region. On a level top, it is the one nearest the middle.
std::vector<Stations> peaks_of(const PassSurface& ground) {
  std::vector<Stations> peaks;
  for (std::vector<int> region : regions_of(ground.surface)) {
    const auto centre = [&](int vertex) { return ground.surface.vertices[vertex].centre; };
    double top = -kInfinity;
    for (const int vertex : region) top = std::max(top, centre(vertex).z);
    std::erase_if(region, [&](int vertex) { return centre(vertex).z < top - 1e-5; });
    Box box;
    for (const int vertex : region) box.add(centre(vertex));
    const auto nearer = [&](int a, int b) {
      return distance(centre(a), box.centre()) < distance(centre(b), box.centre());
    };
    peaks.push_back({ground.surface.vertices[*std::min_element(region.begin(), region.end(), nearer)]});
  }
  return peaks;
}

/// Stations that touch the points of the edges.
std::vector<Stations> touching(const Task& task, const std::vector<Polyline>& edges) {
  std::vector<Stations> lines;
  for (const Polyline& edge : edges) {
    Stations& line = lines.emplace_back();
    for (const Vec3& point : edge)
      line.push_back({point + (task.contact.corner() + task.contact.allowance()) * kUp, kUp});
  }
  return lines;
}

}  // namespace

Pattern filling(const PassSurface& ground, std::vector<Stations> passes, const StrategySettings& settings,
                Progress& progress) {
  const std::vector<int> seeds = passes.empty() ? ground.crease_vertices : all_vertices(ground.surface);
  for (const Pass& pencil : ground.pencils) passes.push_back(pencil.stations);
  Front front(ground.surface);
  half_step<Coverage>(ground.task, passes, front, seeds);
  return {passes_inward(ground.task, front, settings, progress)};
}

Pattern scallop_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  Pattern pattern;
  if (settings.from_peak || !settings.start_edges.empty()) {
    Front front(ground.surface);
    const std::vector<Stations> start =
        settings.start_edges.empty() ? peaks_of(ground) : touching(ground.task, settings.start_edges);
    pattern.passes = passes_away(ground, start, front, settings, progress);
  }
  pattern.add(filling(ground, stations_of(pattern.passes), settings, progress));
  return pattern;
}

}  // namespace cusp
