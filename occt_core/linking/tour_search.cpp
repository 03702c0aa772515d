#include "linking/tour_search.hpp"

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <utility>

#include "linking/way_tree.hpp"

namespace cusp {
namespace {

constexpr double kLeastGain = 1e-7;
constexpr std::size_t kFewWays = 12;  // up to here, every way of a stop is tried

/// The tour is a row of slots, with home in the first and the last. Link k joins slots k and k + 1; end 2k is the exit
/// of the one and end 2k + 1 the entry of the other.
class Search {
 public:
  Search(const TourProblem& problem, const std::vector<Visit>& visits)
      : problem_(problem), count_(static_cast<int>(visits.size())), stops_(visits.size() + 1) {
    for (int stop = 0; stop < count_; ++stop) describe(stop);
    stops_[count_].first_way = static_cast<int>(ways_.size());
    ways_.push_back({{}, -1});
    find_neighbours();
    std::size_t size = 1 << 12;
    while (size < 64 * visits.size() && size < (1 << 19)) size *= 2;
    memo_.resize(size);
    const Slot home{count_, stops_[count_].first_way};
    slots_.push_back(home);
    for (const Visit& visit : visits) {
      slots_.push_back({static_cast<int>(visit.stop), stops_[visit.stop].first_way + static_cast<int>(visit.way)});
    }
    slots_.push_back(home);
    kept_ = slots_;
    changed(1, count_);
    for (int slot = 0; slot <= count_; ++slot) relink(slot);
  }

  std::vector<Visit> run(Progress& progress) {
    descend(progress);
    choose_ways(progress);
    descend(progress);
    keep();
    // Go on while a round of shuffles still gains, up to a number that holds large problems to a few seconds.
    const int round = std::clamp(count_, 400, 5000), rounds = std::min(20'000 / round, 30);
    for (int done = 0, barren = 0; done < rounds && barren < (count_ < 400 ? 3 : 1); ++done) {
      const double before = total_;
      for (int i = 0; i < round; ++i) {
        const double kept_total = total_;
        shuffle();
        descend(progress);
        total_ < kept_total + kLeastGain ? keep() : undo(kept_total);
      }
      barren = before - total_ > 5e-4 * before ? 0 : barren + 1;
    }
    choose_ways(progress);
    descend(progress);
    std::vector<Visit> visits;
    for (const Slot& slot : std::span(slots_).subspan(1, count_)) {
      visits.push_back(
          {static_cast<std::size_t>(slot.stop), static_cast<std::size_t>(slot.way - stops_[slot.stop].first_way)});
    }
    return visits;
  }

 private:
  struct Slot {
    int stop = 0, way = 0;
    double onward = 0;  ///< the cost of the link to the next
  };
  struct KnownWay {
    Way way;
    int reversed = -1;  ///< the way that swaps its ends, if there is one
  };
  /// The cost between two ports, as it was last asked for.
  struct Recent {
    int a = -1, b = -1;
    double seconds = 0;
  };
  struct KnownStop {
    int first_way = 0, ways = 1, slot = 0;
    bool awake = false;
    std::vector<int> earlier, later;
    std::array<std::vector<int>, 2> near;        ///< the stops to go on to, and those to come from
    std::array<std::vector<Recent>, 2> to_near;  ///< to the exit and the entry of each
  };
  /// Slots `first` to `last`, as they are to be laid down.
  struct Run {
    int first = 0, last = 0;
    bool backward = false;
  };

  void describe(int stop) {
    const Stop& given = problem_.stops[stop];
    const int first = stops_[stop].first_way = static_cast<int>(ways_.size());
    const int count = stops_[stop].ways = static_cast<int>(given.ways.size());
    for (int i = 0; i < count; ++i) {
      KnownWay& known = ways_.emplace_back(KnownWay{given.ways[i]});
      for (const int k : {count - 1 - i, i}) {
        if (given.ways[k].entry == known.way.exit && given.ways[k].exit == known.way.entry) known.reversed = first + k;
      }
    }
    for (const std::size_t earlier : given.after) {
      stops_[stop].earlier.push_back(static_cast<int>(earlier));
      stops_[earlier].later.push_back(stop);
    }
  }

  void find_neighbours() {
    for (const int side : {0, 1}) {
      WayTree tree(problem_.stops, side == 0 ? &Way::entry : &Way::exit);
      for (int stop = 0; stop < count_; ++stop) tree.show(stop, true);
      for (int stop = 0; stop < count_; ++stop) {
        const Stop& given = problem_.stops[stop];
        std::vector<int>& near = stops_[stop].near[side];
        const std::size_t each = given.ways.size() > 2 ? 5 : (given.ways.size() == 2 ? 7 : 9);
        for (std::size_t way = 0; way < given.ways.size(); way += stride_for(given, 6)) {
          for (const std::size_t other : tree.nearest(side == 0 ? given.ways[way].exit : given.ways[way].entry, each)) {
            near.push_back(static_cast<int>(other));
          }
        }
        // A stop often belongs just beside one that it waits for.
        const std::vector<int>& bound = side == 0 ? stops_[stop].later : stops_[stop].earlier;
        near.insert(near.end(), bound.begin(), bound.begin() + std::min<std::ptrdiff_t>(std::ssize(bound), 4));
        near.push_back(count_);
        std::erase(near, stop);
        std::sort(near.begin(), near.end());
        near.erase(std::unique(near.begin(), near.end()), near.end());
        stops_[stop].to_near[side].resize(2 * near.size());
      }
    }
  }

  /// Port 2w is the entry of way w, and 2w + 1 its exit.
  double cost(int a, int b) {
    if (a > b) std::swap(a, b);
    const auto place = [&](int port) { return port % 2 == 0 ? ways_[port / 2].way.entry : ways_[port / 2].way.exit; };
    const std::uint64_t key = static_cast<std::uint64_t>(a + 1) << 32 | static_cast<std::uint32_t>(b);
    auto& [known, seconds] = memo_[(key * 0x9E3779B97F4A7C15 >> 40) & (memo_.size() - 1)];
    if (known == key) return seconds;
    known = key;
    const int home = stops_[count_].first_way;
    return seconds =
               b / 2 != home ? problem_.cost(place(a), place(b)) : (a / 2 == home ? 0 : problem_.from_home(place(a)));
  }
  double link(int from_way, int to_way) { return cost(2 * from_way + 1, 2 * to_way); }
  int port_at(int end) const { return 2 * slots_[(end + 1) / 2].way + 1 - end % 2; }
  int end_of(int stop, int side) const {
    return stop == count_ ? side * (2 * count_ + 1) : 2 * stops_[stop].slot - side;
  }

  void changed(int first, int last) {
    for (int slot = first; slot <= last; ++slot) stops_[slots_[slot].stop].slot = slot;
    changed_ = {std::min(changed_.first, first - 1), std::max(changed_.last, last)};
  }

  void relink(int slot) {
    total_ -= slots_[slot].onward;
    total_ += slots_[slot].onward = link(slots_[slot].way, slots_[slot + 1].way);
    for (const int stop : {slots_[slot].stop, slots_[slot + 1].stop}) {
      if (stop != count_ && !std::exchange(stops_[stop].awake, true)) awake_.push_back(stop);
    }
  }

  void keep() {
    for (int slot = changed_.first; slot <= changed_.last; ++slot) kept_[slot] = slots_[slot];
    changed_ = {count_, -1};
  }

  void undo(double total) {
    for (int slot = changed_.first; slot <= changed_.last; ++slot)
      stops_[(slots_[slot] = kept_[slot]).stop].slot = slot;
    changed_ = {count_, -1};
    total_ = total;
  }

  bool any_within(const std::vector<int>& stops, const Run& run) const {
    return std::any_of(stops.begin(), stops.end(),
                       [&](int stop) { return stops_[stop].slot >= run.first && stops_[stop].slot <= run.last; });
  }

  /// Whether some stop of `late` must come after one of `early`.
  bool waits_for(const Run& late, const Run& early) const {
    const bool scan_late = late.last - late.first < early.last - early.first;
    const Run& scanned = scan_late ? late : early;
    for (int slot = scanned.first; has_precedence_ && slot <= scanned.last; ++slot) {
      const KnownStop& stop = stops_[slots_[slot].stop];
      if (scan_late ? any_within(stop.earlier, early) : any_within(stop.later, late)) return true;
    }
    return false;
  }

  bool is_allowed(std::span<const Run> runs) const {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      for (int slot = runs[i].first; runs[i].backward && slot <= runs[i].last; ++slot) {
        if (ways_[slots_[slot].way].reversed < 0 || any_within(stops_[slots_[slot].stop].later, runs[i])) return false;
      }
      for (std::size_t k = 0; k < i; ++k) {
        if (runs[k].first > runs[i].first && waits_for(runs[k], runs[i])) return false;
      }
    }
    return true;
  }

  /// Lays down runs, which together fill a range of slots, in a new order, if direction and precedence allow.
  bool rearrange(std::span<const Run> runs) {
    if (!is_allowed(runs)) return false;
    int first = count_;
    row_.clear();
    for (const Run& run : runs) {
      first = std::min(first, run.first);
      if (!run.backward) row_.insert(row_.end(), &slots_[run.first], &slots_[run.last + 1]);
      for (int slot = run.last; run.backward && slot >= run.first; --slot) {
        row_.push_back({slots_[slot].stop, ways_[slots_[slot].way].reversed,
                        slots_[slot > run.first ? slot - 1 : run.last].onward});
      }
    }
    std::copy(row_.begin(), row_.end(), slots_.begin() + first);
    changed(first, first + static_cast<int>(row_.size()) - 1);
    relink(--first);
    for (const Run& run : runs) relink(first += run.last - run.first + 1);
    return true;
  }

  /// `ends` are those of the links to break, pair by pair. Each pair's second is joined to the next pair's first.
  /// It is done if it is allowed, and if the link that closes the ring costs less than `gain`.
  bool exchange(std::span<const int> ends, double gain) {
    const int size = static_cast<int>(ends.size());
    std::array<Run, 2> runs;
    int at = *std::min_element(ends.begin(), ends.end());
    for (int laid = 0; laid < size / 2 - 1; ++laid) {
      const int index = static_cast<int>(std::find(ends.begin(), ends.end(), at) - ends.begin());
      const int start = ends[(index + (index % 2 == 1 ? 1 : size - 1)) % size];
      // From an entry the run goes forward to the next broken link, and from an exit backward.
      const int way = start % 2 == 1 ? 1 : -1;
      at = -1;
      for (const int end : ends) {
        if ((end - start) * way > 0 && (at < 0 || (at - end) * way > 0)) at = end;
      }
      if (at < 0) return false;  // the tour ends early, and the rest would form a ring
      runs[laid] = {(std::min(start, at) + 1) / 2, (std::max(start, at) + 1) / 2, way < 0};
      // Most runs that cannot be turned show it at once, which spares the cost.
      for (int slot = runs[laid].first; way < 0 && slot <= std::min(runs[laid].last, runs[laid].first + 8); ++slot) {
        if (ways_[slots_[slot].way].reversed < 0) return false;
      }
    }
    return gain - cost(port_at(ends.back()), port_at(ends.front())) > kLeastGain &&
           rearrange(std::span(runs).first(size / 2 - 1));
  }

  /// Breaks the link at `ends[depth]` and joins its other end to a neighbour, while the sum of the gains is positive.
  bool extend(std::array<int, 6>& ends, int depth, double gain) {
    const int loose = ends[depth + 1] = ends[depth] ^ 1, port = port_at(loose);
    gain += slots_[loose / 2].onward;
    if (depth > 0 && exchange(std::span(ends).first(depth + 2), gain)) return true;
    if (depth == 4) return false;
    const Slot& from = slots_[(loose + 1) / 2];
    Recent* recent = stops_[from.stop].to_near[loose % 2].data();
    for (const int stop : stops_[from.stop].near[loose % 2]) {
      for (int side = 0; side < 2; ++side, ++recent) {
        const int end = end_of(stop, side);
        if (end / 2 == ends[0] / 2 || end / 2 == loose / 2) continue;
        // Joining like ends turns one of the two round.
        if (side == loose % 2 && std::max(ways_[from.way].reversed, ways_[slots_[(end + 1) / 2].way].reversed) < 0)
          continue;
        if (recent->a != port || recent->b != port_at(end)) *recent = {port, port_at(end), cost(port, port_at(end))};
        const double left = gain - recent->seconds;
        ends[depth + 2] = end;
        if (left > kLeastGain && extend(ends, depth + 2, left)) return true;
      }
    }
    return false;
  }

  /// The cost and the best way of `stop` between two ways. Of a loop, only the entries nearest to each are tried.
  std::pair<double, int> best_way(int stop, int before, int after) {
    const KnownStop& known = stops_[stop];
    std::pair<double, int> best{kInfinity, 0};
    const auto consider = [&](int way) { best = std::min(best, {link(before, way) + link(way, after), way}); };
    for (int way = 0; known.ways <= static_cast<int>(kFewWays) && way < known.ways; ++way)
      consider(known.first_way + way);
    if (best.first < kInfinity) return best;
    consider(way_near(stop, 2 * before + 1));
    consider(way_near(stop, 2 * after));
    return best;
  }

  int way_near(int stop, int port) const {
    const Way& way = ways_[port / 2].way;
    const Vec3 place =
        port / 2 == stops_[count_].first_way ? problem_.home.value_or(Vec3{}) : (port % 2 == 0 ? way.entry : way.exit);
    return stops_[stop].first_way + static_cast<int>(nearest_way(problem_.stops[stop], place));
  }

  void set_way(int slot, int way) {
    slots_[slot].way = way;
    changed(slot, slot);
    relink(slot - 1);
    relink(slot);
  }

  /// Enters a stop another way, where it is or beside a neighbour.
  bool reenter(int stop) {
    const int slot = stops_[stop].slot, before = slots_[slot - 1].way, after = slots_[slot + 1].way;
    const double now = slots_[slot - 1].onward + slots_[slot].onward;
    if (const auto [seconds, way] = best_way(stop, before, after); seconds < now - kLeastGain) {
      set_way(slot, way);
      return true;
    }
    const double saved = now - link(before, after);
    for (const int side : {0, 1}) {
      for (const int other : stops_[stop].near[side]) {
        const int gap = end_of(other, 1 - side) / 2;
        if (gap == slot || gap == slot - 1) continue;
        const Run self{slot, slot};
        const std::array runs =
            gap < slot ? std::array{self, Run{gap + 1, slot - 1}} : std::array{Run{slot + 1, gap}, self};
        if (!is_allowed(runs)) continue;
        const auto [seconds, way] = best_way(stop, slots_[gap].way, slots_[gap + 1].way);
        if (seconds - slots_[gap].onward >= saved - kLeastGain) continue;
        rearrange(runs);
        set_way(stops_[stop].slot, way);
        return true;
      }
    }
    return false;
  }

  void descend(Progress& progress) {
    std::array<int, 6> ends{};
    for (std::size_t i = 0; i < awake_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      progress.check();
      const int stop = awake_[i];
      stops_[stop].awake = false;
      bool gained = false;
      for (int side = 0; side < 2 && !gained; ++side) {
        ends[0] = end_of(stop, side) ^ 1;
        gained = extend(ends, 0, 0);
      }
      if (!gained && stops_[stop].ways > 1) reenter(stop);
    }
    awake_.clear();
  }

  /// A double bridge, which no chain of exchanges undoes: four links are broken near one another, in the tour or in
  /// space, and the three runs between them change places. If precedence forbids that, two of them do.
  void shuffle() {
    const auto below = [&](std::size_t limit) { return static_cast<int>(random_() % limit); };
    std::array<int, 4> cuts{below(count_ + 1)};
    const bool in_space = below(2) == 0;
    for (int i = 1; i < 4; ++i) {
      int stop = slots_[std::max(cuts[i - 1], 1)].stop;
      for (int step = 0; in_space && step < 3 && stop != count_; ++step) {
        const std::vector<int>& near = stops_[stop].near[below(2)];
        stop = near[below(std::max<std::size_t>(near.size() - 1, 1))];
      }
      cuts[i] = in_space ? end_of(stop, 0) / 2 : (cuts[i - 1] + 1 + below(12)) % (count_ + 1);
    }
    std::sort(cuts.begin(), cuts.end());
    const std::array<Run, 3> runs{{{cuts[2] + 1, cuts[3]}, {cuts[1] + 1, cuts[2]}, {cuts[0] + 1, cuts[1]}}};
    for (const std::span<const Run> some :
         {std::span<const Run>(runs), std::span<const Run>(runs).first(2), std::span<const Run>(runs).last(2)}) {
      if (std::all_of(some.begin(), some.end(), [](const Run& run) { return run.first <= run.last; }) &&
          rearrange(some)) {
        return;
      }
    }
  }

  /// The best ways for the order as it stands: a shortest path through a few candidates in each slot. A loop offers
  /// the entries nearest to the candidates before it, so that a whole nest of loops can move its seam at once.
  void choose_ways(Progress& progress) {
    struct Candidate {
      double cost;
      int way, before;
    };
    std::vector<std::vector<Candidate>> layers{{{0, slots_[0].way, 0}}};
    for (int slot = 1; slot <= count_ + 1; ++slot) {
      progress.check();
      const int stop = slots_[slot].stop, count = stops_[stop].ways,
                stride = count > static_cast<int>(kFewWays) ? count / 6 : 1;
      const std::vector<Candidate>& last = layers.back();
      std::vector<int> ways;
      for (int way = 0; way < count; way += stride) ways.push_back(stops_[stop].first_way + way);
      for (std::size_t i = 0; stride > 1 && i < last.size(); ++i) ways.push_back(way_near(stop, 2 * last[i].way + 1));
      std::erase(ways, slots_[slot].way);
      std::sort(ways.begin(), ways.end());
      ways.erase(std::unique(ways.begin(), ways.end()), ways.end());
      ways.insert(ways.begin(), slots_[slot].way);
      std::vector<Candidate> layer;
      for (const int way : ways) {
        Candidate& best = layer.emplace_back(Candidate{kInfinity, way, 0});
        for (int i = 0; i < std::ssize(last); ++i) {
          const double sum = last[i].cost + link(last[i].way, way);
          if (sum < best.cost - kLeastGain) best = {sum, way, i};
        }
      }
      std::stable_sort(layer.begin() + 1, layer.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
      layer.resize(std::min(layer.size(), kFewWays));
      layers.push_back(std::move(layer));
    }
    for (int slot = count_, index = layers.back()[0].before; slot > 0; index = layers[slot--][index].before) {
      if (index > 0) set_way(slot, layers[slot][index].way);
    }
  }

  const TourProblem& problem_;
  int count_;  // of stops, and so the number that stands for home
  std::vector<KnownStop> stops_;
  std::vector<KnownWay> ways_;
  bool has_precedence_ =
      std::any_of(problem_.stops.begin(), problem_.stops.end(), [](const Stop& stop) { return !stop.after.empty(); });
  std::vector<std::pair<std::uint64_t, double>> memo_;
  std::vector<Slot> slots_, kept_, row_;
  Run changed_{count_, -1};  // where `slots_` may differ from `kept_`
  double total_ = 0;
  std::vector<int> awake_;  // the stops whose links have changed since they were last looked at
  std::mt19937 random_;
};

}  // namespace

std::vector<Visit> improve_tour(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress) {
  return visits.empty() ? visits : Search(problem, visits).run(progress);
}

}  // namespace cusp
