#include "operations/finishing/front.hpp"

#include <unordered_set>
#include <utility>

#include "base/parallel.hpp"

namespace cusp {

Front::Front(const CentreSurface& surface)
    : surface_(surface),
      uncut_(surface.inside),
      reading_(uncut_.size()),
      read_in_(uncut_.size()),
      crossing_(surface.spokes.size()) {
  for (std::size_t i = 0; i < crossing_.size(); ++i) crossing_[i] = uncut_[surface.spokes[i].to];
  for (int vertex = 0; vertex < static_cast<int>(uncut_.size()); ++vertex) {
    total_ += uncut_[vertex];
    if (is_on_border(vertex)) border_.push_back(vertex);
  }
  remaining_ = total_;
}

bool Front::is_on_border(int vertex) const {
  const auto spokes = surface_.spokes_of(vertex);
  return uncut_[vertex] &&
         std::any_of(spokes.begin(), spokes.end(), [&](const auto& spoke) { return !uncut_[spoke.to]; });
}

void Front::advance(const Gauge& gauge, const std::vector<int>& seeds) {
  ++round_;
  std::vector<int> visited;
  const auto visit = [&](int vertex) {
    if (uncut_[vertex] && std::exchange(read_in_[vertex], round_) != round_) visited.push_back(vertex);
  };
  for (const int vertex : border_) visit(vertex);
  for (const int vertex : seeds) visit(vertex);
  for (std::size_t first = 0; first < visited.size();) {
    const std::size_t last = visited.size();
    for_chunks(last - first, 128, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = first + begin; i < first + end; ++i) {
        reading_[visited[i]] = static_cast<float>(gauge(surface_.vertices[visited[i]]));
      }
    });
    for (; first < last; ++first) {
      const int vertex = visited[first];
      if (reading_[vertex] > 1) continue;
      uncut_[vertex] = 0;
      --remaining_;
      for (const auto& spoke : surface_.spokes_of(vertex)) visit(spoke.to);
    }
  }
  std::erase_if(visited, [&](int vertex) { return !is_on_border(vertex); });
  border_ = std::move(visited);
  for_chunks(border_.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) place_crossings(border_[i], gauge);
  });
}

void Front::place_crossings(int vertex, const Gauge& gauge) {
  for (int spoke = surface_.first_spoke[vertex]; spoke < surface_.first_spoke[vertex + 1]; ++spoke) {
    const int other = surface_.spokes[spoke].to;
    if (uncut_[other]) continue;
    const auto excess = [&](double t) {
      return gauge(between(surface_.vertices[vertex], surface_.vertices[other], t)) - 1;
    };
    double near = 0, far = crossing_[spoke];
    double at_near = reading_[vertex] - 1.0, at_far = read_in_[other] == round_ ? reading_[other] - 1.0 : excess(far);
    if (at_far > 0) continue;
    // False position, kept from creeping in from one side by a bisection every third time.
    double t = far;
    for (int i = 1; i <= 12; ++i) {
      t = std::lerp(near, far, i % 3 == 0 ? 0.5 : at_near / (at_near - at_far));
      const double value = excess(t);
      (value > 0 ? near : far) = t;
      (value > 0 ? at_near : at_far) = value;
      t = std::lerp(near, far, at_near / (at_near - at_far));
      if (std::abs(value) < 0.005) break;
    }
    crossing_[spoke] = static_cast<float>(t);
  }
}

template <class Visit>
void Front::for_each_loop(Visit visit) const {
  std::unordered_set<int> starts;  // border vertices' spokes that are already in a loop
  starts.reserve(3 * border_.size());
  for (const int first : border_) {
    for (int start = surface_.first_spoke[first]; start < surface_.first_spoke[first + 1]; ++start) {
      if (uncut_[surface_.spokes[start].to] || starts.contains(start)) continue;
      Stations loop;
      std::vector<bool> inner;
      for (int vertex = first, spoke = start; starts.insert(spoke).second;) {
        const auto [to, left] = surface_.spokes[spoke];
        const Station station = between(surface_.vertices[vertex], surface_.vertices[to], crossing_[spoke]);
        if (loop.empty() || station.centre != loop.back().centre) loop.push_back(station);
        inner.resize(loop.size(), surface_.inside[to] != 0);
        spoke = uncut_[left] ? surface_.spoke(vertex = left, to) : surface_.spoke(vertex, left);
      }
      loop.push_back(loop.front());
      inner.push_back(inner.front());
      visit(std::move(loop), inner);
    }
  }
}

std::vector<Stations> Front::loops() const {
  std::vector<Stations> loops;
  for_each_loop([&](Stations loop, const std::vector<bool>&) { loops.push_back(std::move(loop)); });
  return loops;
}

std::vector<Pass> Front::curves() const {
  std::vector<Pass> curves;
  for_each_loop([&](Stations loop, const std::vector<bool>& inner) {
    const bool closed = loop.size() > 3;
    add_runs({std::move(loop), closed}, inner, curves);
  });
  return curves;
}

}  // namespace cusp
