// Marching cubes on the distance from the part. The surface crosses each face of a cube in segments, which close into
// rims. Segments are then divided, and rims zipped up, as on the lattice of drops.
#include "operations/finishing/offset_surface.hpp"

#include <bit>
#include <utility>

#include "base/parallel.hpp"
#include "base/point_grid.hpp"
#include "operations/finishing/drop_cutter_sampler.hpp"
#include "operations/finishing/zipping.hpp"

namespace cusp {
namespace {

constexpr int kBlock = 8;  // cubes along a side

/// Where the surface crosses an edge of the grid.
struct Crossing {
  std::uint64_t edge;
  Vec3 place;
};

/// A point of a rim: its edge, a bit for each of the cube's faces that it lies on, and whether it is the rim's last.
struct Knot {
  std::uint64_t edge;
  std::uint8_t faces;
  bool is_last;
};

struct Marched {
  std::vector<Crossing> crossings;
  std::vector<Knot> knots;
};

class Marcher {
 public:
  Marcher(const Task& task, const Vec3& origin, double side) : task_(task), origin_(origin), side_(side) {}

  Marched march(const Cube& block) {
    first_ = {kBlock * block[0], kBlock * block[1], kBlock * block[2]};
    descend(first_, kBlock);
    std::sort(found_.crossings.begin(), found_.crossings.end(), [](auto& a, auto& b) { return a.edge < b.edge; });
    const auto same = [](const Crossing& a, const Crossing& b) { return a.edge == b.edge; };
    found_.crossings.erase(std::unique(found_.crossings.begin(), found_.crossings.end(), same), found_.crossings.end());
    found_.crossings.shrink_to_fit();
    return std::move(found_);
  }

 private:
  static Cube corner_of(const Cube& cube, int corner, int size = 1) {
    return {cube[0] + size * (corner & 1), cube[1] + size * (corner >> 1 & 1), cube[2] + size * (corner >> 2)};
  }
  Vec3 place_of(const Cube& node) const {
    return origin_ +
           side_ * Vec3{static_cast<double>(node[0]), static_cast<double>(node[1]), static_cast<double>(node[2])};
  }

  void descend(const Cube& cube, int size) {
    if (size == 1) return contour(cube);
    const ContactModel& contact = task_.contact;
    const double half = size * side_ / 2, radius = std::numbers::sqrt3 * half;
    const Vec3 middle = place_of(cube) + Vec3{half, half, half};
    if (!contact.is_above_floor(middle + 2 * radius * kUp)) return;
    const Hit hit = contact.nearest(middle, radius);
    if (hit.triangle < 0 || hit.value < -radius) return;
    const bool is_within = contact.reach() + hit.value > radius &&
                           dot(unit(middle - hit.point), task_.tilting->outward(hit.triangle)) < -0.9;
    for (int corner = 0; corner < 8 && !is_within; ++corner) descend(corner_of(cube, corner, size / 2), size / 2);
  }

  /// Negative where the centre cannot be.
  double room_at(const Cube& node) {
    if (rooms_.empty()) rooms_.assign(static_cast<std::size_t>(kBlock + 1) * (kBlock + 1) * (kBlock + 1), kInfinity);
    double& room =
        rooms_[((node[2] - first_[2]) * (kBlock + 1) + node[1] - first_[1]) * (kBlock + 1) + node[0] - first_[0]];
    if (room == kInfinity) {
      const Vec3 place = place_of(node);
      room = std::min(task_.contact.clearance(place, 1.1 * side_),
                      place.z - task_.contact.corner() - task_.contact.floor());
    }
    return room;
  }

  void contour(const Cube& cube) {
    std::array<double, 8> rooms{};
    for (int corner = 0; corner < 8; ++corner) rooms[corner] = room_at(corner_of(cube, corner));
    const auto [least, most] = std::minmax_element(rooms.begin(), rooms.end());
    if (*least >= 0 || *most < 0) return;
    // An edge is known by its lower corner and its axis.
    const auto edge_between = [](int a, int b) {
      return 3 * std::min(a, b) + std::countr_zero(static_cast<unsigned>(a ^ b));
    };
    std::array<int, 24> next{}, faces{};
    next.fill(-1);
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3, top = 1 << axis;
      const std::array<int, 4> ring =
          face % 2 == 1 ? std::array{top, top | u, top | u | v, top | v} : std::array{0, v, u | v, u};
      // Going anticlockwise round the face, a segment leads from where the part is entered to where it is next left.
      for (int i = 0; i < 4; ++i) {
        if (rooms[ring[i]] < 0 || rooms[ring[(i + 1) % 4]] >= 0) continue;
        int k = i + 1;
        while (rooms[ring[(k + 1) % 4]] < 0) ++k;
        const int from = edge_between(ring[i], ring[(i + 1) % 4]), to = edge_between(ring[k % 4], ring[(k + 1) % 4]);
        next[from] = to;
        for (const int edge : {from, to}) faces[edge] |= 1 << face;
      }
    }
    for (int first = 0; first < 24; ++first) {
      for (int edge = first; next[edge] >= 0; edge = std::exchange(next[edge], -1)) {
        const int low = edge / 3, high = low | 1 << edge % 3;
        const Cube node = corner_of(cube, low);
        const std::uint64_t key = ((node[2] << 20 | node[1]) << 20 | node[0]) * 3 + edge % 3;
        const double share = std::clamp(rooms[low] / (rooms[low] - rooms[high]), 0.02, 0.98);
        found_.crossings.push_back({key, place_of(node) + share * side_ * pole_of(edge % 3)});
        found_.knots.push_back({key, static_cast<std::uint8_t>(faces[edge]), next[edge] == first});
      }
    }
  }

  const Task& task_;
  Vec3 origin_;
  double side_;
  Cube first_{};
  std::vector<double> rooms_;
  Marched found_;
};

std::vector<Marched> march(const Task& task, double side, Progress& progress) {
  const Box bounds = region_bounds(task);
  // The odd offset keeps nodes off the planes of symmetry.
  const Vec3 margin = (task.contact.reach() + 2.3137 * side) * Vec3{1, 1, 1}, size = bounds.size() + 2 * margin;
  const Cube counts{pieces_of(size.x, kBlock * side), pieces_of(size.y, kBlock * side),
                    pieces_of(size.z, kBlock * side)};
  return parallel_collect<Marched>(
      counts[0] * counts[1] * counts[2], 64, progress, [&](std::size_t index, auto& found) {
        const auto i = static_cast<std::int64_t>(index);
        Marched block = Marcher(task, bounds.low - margin, side)
                            .march({i % counts[0], i / counts[0] % counts[1], i / counts[0] / counts[1]});
        if (!block.knots.empty()) found.push_back(std::move(block));
      });
}

/// The drops between the two ends of a segment, from the lower numbered.
struct Division {
  std::pair<int, int> ends;
  std::vector<Drop> drops;
  int first = 0;  // their first vertex
};

/// Calls `visit` with each rim of a block.
template <class Visit>
void for_each_rim(const Marched& block, const std::vector<std::uint64_t>& edges, Visit visit) {
  std::vector<RimPoint> rim;
  for (const Knot& knot : block.knots) {
    rim.push_back(
        {static_cast<int>(std::lower_bound(edges.begin(), edges.end(), knot.edge) - edges.begin()), knot.faces});
    if (!knot.is_last) continue;
    visit(rim);
    rim.clear();
  }
}

/// A front can pass only vertices that triangles surround.
bool leave_out_ragged(CentreSurface& surface) {
  bool found = false;
  for (int vertex = 0; vertex < std::ssize(surface.vertices); ++vertex) {
    const auto spokes = surface.spokes_of(vertex);
    const auto is_paired = [&](const CentreSurface::Spoke& spoke) {
      return std::count_if(spokes.begin(), spokes.end(), [&](auto& other) { return other.to == spoke.left; }) == 1 &&
             std::count_if(spokes.begin(), spokes.end(), [&](auto& other) { return other.left == spoke.to; }) == 1;
    };
    if (!surface.inside[vertex] || (!spokes.empty() && std::all_of(spokes.begin(), spokes.end(), is_paired))) continue;
    surface.inside[vertex] = 0;
    found = true;
  }
  return found;
}

}  // namespace

CentreSurface offset_surface(const Task& task, Progress& progress) {
  CentreSurface surface;
  surface.spacing = lattice_spacing(task.radius(), task.step());
  std::vector<Marched> blocks = march(task, 1.1 * surface.spacing, progress);
  std::vector<Crossing> crossings;
  for (Marched& block : blocks) {
    for (const Crossing& crossing : std::exchange(block.crossings, {})) crossings.push_back(crossing);
  }
  std::sort(crossings.begin(), crossings.end(), [](auto& a, auto& b) { return a.edge < b.edge; });
  crossings.erase(std::unique(crossings.begin(), crossings.end(), [](auto& a, auto& b) { return a.edge == b.edge; }),
                  crossings.end());

  const DropCutterSampler sampler(task, surface.spacing);
  std::vector<std::uint64_t> edges(crossings.size());
  surface.vertices.resize(crossings.size());
  surface.inside.resize(crossings.size());
  for_chunks(crossings.size(), 1024, progress, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Drop drop = sampler.at(crossings[i].place);
      std::tie(edges[i], crossings[i].place, surface.vertices[i], surface.inside[i]) =
          std::tuple(crossings[i].edge, drop.centre, drop.smooth, drop.inside);
    }
  });
  const auto drop_of = [&](int i) { return Drop{crossings[i].place, surface.vertices[i], surface.inside[i] != 0}; };
  std::vector<Division> divisions =
      parallel_collect<Division>(blocks.size(), 4, progress, [&](std::size_t i, auto& found) {
        for_each_rim(blocks[i], edges, [&](const std::vector<RimPoint>& rim) {
          for (std::size_t k = 0; k < rim.size(); ++k) {
            const int from = rim[k].vertex, to = rim[(k + 1) % rim.size()].vertex;
            if (from > to || surface.inside[from] + surface.inside[to] == 0) continue;
            Division division{{from, to}, {}};
            sampler.divide(drop_of(from), drop_of(to), division.drops);
            if (!division.drops.empty()) found.push_back(std::move(division));
          }
        });
      });
  std::stable_sort(divisions.begin(), divisions.end(), [](auto& a, auto& b) { return a.ends < b.ends; });
  for (Division& division : divisions) {
    division.first = static_cast<int>(surface.vertices.size());
    for (const Drop& drop : division.drops) {
      surface.vertices.push_back(drop.smooth);
      surface.inside.push_back(drop.inside ? 1 : 0);
    }
  }

  const auto triangles = parallel_collect<
      std::array<int, 3>>(blocks.size(), 4, progress, [&](std::size_t i, auto& made) {
    std::vector<RimPoint> divided;
    for_each_rim(blocks[i], edges, [&](const std::vector<RimPoint>& rim) {
      if (std::none_of(rim.begin(), rim.end(), [&](const RimPoint& point) { return surface.inside[point.vertex]; }))
        return;
      divided.clear();
      for (std::size_t k = 0; k < rim.size(); ++k) {
        const RimPoint &from = rim[k], &to = rim[(k + 1) % rim.size()];
        divided.push_back(from);
        const std::pair<int, int> ends = std::minmax(from.vertex, to.vertex);
        const auto division =
            std::partition_point(divisions.begin(), divisions.end(), [&](auto& one) { return one.ends < ends; });
        const int count =
            division != divisions.end() && division->ends == ends ? static_cast<int>(division->drops.size()) : 0;
        for (int n = 0; n < count; ++n)
          divided.push_back({division->first + (from.vertex < to.vertex ? n : count - 1 - n), from.sides & to.sides});
      }
      zip(surface, task.contact.corner(), divided, made);
    });
  });
  link(triangles, surface);
  if (leave_out_ragged(surface)) link(triangles, surface);
  return surface;
}

}  // namespace cusp
