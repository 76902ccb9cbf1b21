// A cell of the grid is one cache line: the places of eight points, rounded to 16 bits an axis, and the number of
// neighbours of each. A search compares two by two cells in whole numbers. The few distances that rounding leaves in
// doubt are taken from the exact places, so the counts are exact.
//
// Where the points crowd into a small part of the bounds, cells that cover those would hold hundreds each. The grid is
// then folded: its cells are as small as the radius allows, far ones share their memory, and no rounding is trusted.
#include "plugins/models/counting/counting_state.hpp"

#include <hwy/aligned_allocator.h>

#include <stipple/wrapper/slot_grid.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugins/models/counting/counting_state.cpp"
#include <stipple/kit/vectors.hpp>

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kLanes = 8;
constexpr hn::CappedTag<std::int32_t, kLanes> kTag;
using Vector = hn::Vec<decltype(kTag)>;
using Mask = hn::Mask<decltype(kTag)>;

constexpr int kStepBits = 14;  // places repeat every four cells, and a search sees no farther than two
constexpr int kSteps = 1 << kStepBits;
constexpr std::int32_t kVacant = -1;
constexpr std::int32_t kNeverSure = INT32_MIN;
constexpr double kMostCrowding = 48;  // the points in the cell of a typical point

struct Lanes {
  std::array<std::int32_t, kLanes> places;
  std::array<std::int32_t, kLanes> counts;
};
constexpr Lanes kEmpty{{}, {kVacant, kVacant, kVacant, kVacant, kVacant, kVacant, kVacant, kVacant}};
using Slots = std::array<std::uint32_t, kLanes>;

/// The further points of a cell that is full.
struct Spill {
  Spill() = default;
  Spill(const Spill&) = delete;
  Spill& operator=(const Spill&) = delete;
  ~Spill() {
    while (next) next = std::move(next->next);  // without recursion, however long the chain is
  }

  Lanes lanes = kEmpty;
  Slots slots{};
  std::unique_ptr<Spill> next;
};

HWY_INLINE Vector squared_steps(Vector places, std::int32_t from) {
#if HWY_TARGET == HWY_SCALAR
  const auto place = static_cast<std::uint32_t>(hn::GetLane(places));
  const auto dx = static_cast<std::int16_t>(place - static_cast<std::uint32_t>(from));
  const auto dy = static_cast<std::int16_t>((place >> 16U) - (static_cast<std::uint32_t>(from) >> 16U));
  return hn::Add(hn::Set(kTag, dx * dx), hn::Set(kTag, dy * dy));
#else
  const hn::Repartition<std::int16_t, decltype(kTag)> halves;
  const auto shift = hn::Sub(hn::BitCast(halves, places), hn::BitCast(halves, hn::Set(kTag, from)));
  Vector rest = hn::Zero(kTag);
  const Vector sum = hn::ReorderWidenMulAccumulate(kTag, shift, shift, hn::Zero(kTag), rest);
  return hn::RearrangeToOddPlusEven(sum, rest);
#endif
}

class CountingState final : public stipple_gibbs_state {
 public:
  CountingState(const CountRule& rule, const Box& bounds, std::uint32_t capacity)
      : stipple_gibbs_state{0, false, &destroy_state, &reserve_state, &attempt_edit, &evaluate_sites},
        rule_(rule),
        whole_(static_cast<std::int32_t>(std::min(rule.saturation, 1e9))),
        fraction_(rule.saturation < 1e9 ? rule.saturation - whole_ : 0),
        bounds_(bounds) {
    grow(capacity);
  }

 private:
  struct Entry {
    Point at{};
    std::int32_t* count = nullptr;  // in its lane; null for a slot with no point
  };

  /// A place as the grid sees it.
  struct Probe {
    Point at;
    std::int32_t place;
    std::int32_t sure;    // squared distances below this are within the radius
    std::uint32_t cell;   // its own
    std::uint32_t first;  // the lower left of the four that are searched
  };

  struct Tally {
    std::int64_t close = 0;
    std::int64_t short_of = 0;   // neighbours that are a whole step short of saturation
    std::int64_t last_step = 0;  // and those that are a fraction short
  };

  void grow(std::uint32_t capacity) {
    if (capacity > entries_.size()) entries_.resize(capacity);
    if (!cells_ || capacity > 2 * laid_out_for_) lay_out(capacity);
    if (folded_ || 4 * std::size_t{capacity} < 5 * judged_for_ || !crowded()) return;
    folded_ = true;
    lay_out(capacity);
  }

  double folded_side() const { return std::max(2.05 * rule_.radius, longer_side(bounds_) / 0x1p28); }

  bool crowded() {
    if (kSteps / per_unit_ < 3 * folded_side()) return false;
    std::vector<std::uint32_t> counts(slots_.size());
    double points = 0;
    double pairs = 0;
    for (const Entry& entry : entries_) {
      if (entry.count == nullptr) continue;
      ++points;
      pairs += 2.0 * counts[probe(entry.at).cell]++;
    }
    if (points > 0) judged_for_ = entries_.size();
    return pairs > kMostCrowding * points;
  }

  void lay_out(std::uint32_t capacity) {
    laid_out_for_ = capacity;
    const double side = folded_ ? folded_side() : SlotGrid::cell_side(bounds_, rule_.radius, capacity);
    // An edit writes all four cells. Those of a folded grid serve places anywhere.
    separation = folded_ ? std::max(2 * longer_side(bounds_), 2.001 * side) : 2.001 * side;
    origin_ = {bounds_.x0 - side, bounds_.y0 - side};
    per_unit_ = kSteps / side;
    columns_ = static_cast<std::uint32_t>(width(bounds_) / side) + 3;
    const std::uint32_t rows = static_cast<std::uint32_t>(height(bounds_) / side) + 3;
    last_ = {(columns_ - 0.5) * kSteps - 1, (rows - 0.5) * kSteps - 1};
    // Rounding changes a distance by less than the diagonal of a step.
    const double radius = rule_.radius * per_unit_;
    sure_ = radius > 1.5 ? static_cast<std::int32_t>((radius - 1.5) * (radius - 1.5)) : 0;
    possible_ = static_cast<std::int32_t>((radius + 1.5) * (radius + 1.5)) + 1;

    std::size_t size = std::size_t{columns_} * rows;
    if (folded_) {
      size = std::bit_ceil(std::max<std::size_t>(capacity, 1024));
      mask_ = static_cast<std::uint32_t>(size - 1);
      columns_ = static_cast<std::uint32_t>(std::sqrt(static_cast<double>(size))) | 1U;
      sure_ = kNeverSure;
    }
    const auto old_cells = std::exchange(cells_, hwy::AllocateAligned<Lanes>(size));
    const auto old_spills = std::exchange(spills_, std::vector<std::unique_ptr<Spill>>(size));
    if (!cells_) throw std::bad_alloc();
    std::fill_n(cells_.get(), size, kEmpty);
    slots_.assign(size, {});
    for (std::uint32_t slot = 0; slot < entries_.size(); ++slot) {
      if (entries_[slot].count != nullptr) insert(slot, probe(entries_[slot].at), *entries_[slot].count);
    }
  }

  /// A place beyond the bounds is pulled in to where no place within them feels it, and trusts no rounded distance.
  HWY_INLINE Probe probe(Point at) const {
    constexpr double kFirst = kSteps / 2.0;
    const Point steps = per_unit_ * (at - origin_);
    const auto x = static_cast<std::int64_t>(std::min(last_.x, std::max(kFirst, steps.x)));
    const auto y = static_cast<std::int64_t>(std::min(last_.y, std::max(kFirst, steps.y)));
    const auto cell = [&](std::int64_t back) HWY_ATTR {
      return static_cast<std::uint32_t>(((y - back) >> kStepBits) * columns_ + ((x - back) >> kStepBits)) & mask_;
    };
    return {at, static_cast<std::int32_t>((x & 0xFFFF) | (y << 16)), covers(bounds_, at) ? sure_ : kNeverSure, cell(0),
            cell(kSteps / 2)};
  }

  /// Calls `visit(lanes, slots)` for all that may hold a neighbour.
  template <class Visit>
  HWY_INLINE void each_block(const Probe& probe, Visit visit) const {
    Lanes* const lanes = cells_.get();
    const Slots* const slots = slots_.data();
    const std::uint32_t low = probe.first;
    const std::array<std::size_t, 4> cells{low, (low + 1) & mask_, (low + columns_) & mask_,
                                           (low + columns_ + 1) & mask_};
    const bool spilt = spills_[cells[0]] || spills_[cells[1]] || spills_[cells[2]] || spills_[cells[3]];
    visit(lanes[cells[0]], slots[cells[0]]);
    visit(lanes[cells[1]], slots[cells[1]]);
    visit(lanes[cells[2]], slots[cells[2]]);
    visit(lanes[cells[3]], slots[cells[3]]);
    if (HWY_LIKELY(!spilt)) return;
    for (const std::size_t cell : cells) {
      for (Spill* spill = spills_[cell].get(); spill != nullptr; spill = spill->next.get()) {
        visit(spill->lanes, spill->slots);
      }
    }
  }

  /// Which of the lanes from `first` on hold a point within the radius.
  HWY_INLINE Mask near(const Probe& probe, const Lanes& lanes, const Slots& slots, std::size_t first) const {
    const Vector squares = squared_steps(hn::LoadU(kTag, &lanes.places[first]), probe.place);
    const Mask possible = hn::And(hn::Gt(hn::LoadU(kTag, &lanes.counts[first]), hn::Set(kTag, kVacant)),
                                  hn::Lt(squares, hn::Set(kTag, possible_)));
    if (HWY_LIKELY(hn::AllFalse(kTag, hn::AndNot(hn::Lt(squares, hn::Set(kTag, probe.sure)), possible)))) {
      return possible;
    }
    const std::array<std::uint8_t, 8> bits{exactly_near(probe.at, lanes, slots, first)};
    return hn::LoadMaskBits(kTag, bits.data());
  }

  [[gnu::cold, gnu::noinline]] std::uint8_t exactly_near(Point at, const Lanes& lanes, const Slots& slots,
                                                         std::size_t first) const {
    unsigned bits = 0;
    for (std::size_t lane = 0; lane < hn::Lanes(kTag); ++lane) {
      if (lanes.counts[first + lane] != kVacant && within(at, entries_[slots[first + lane]].at)) bits |= 1U << lane;
    }
    return static_cast<std::uint8_t>(bits);
  }

  bool within(Point a, Point b) const { return squared_distance(a, b) <= rule_.radius * rule_.radius; }

  /// Tallies the neighbours by the lesser of their counts before and after `kChange` is added to them. Those near
  /// `gone` are tallied with one less.
  template <int kChange>
  HWY_INLINE Tally tally(const Probe& u, const Probe* gone = nullptr) const {
    const Vector whole = hn::Set(kTag, whole_ + (kChange < 0 ? 1 : 0));
    const bool has_fraction = fraction_ > 0;
    Tally sum;
    each_block(
        u, [&](Lanes & lanes, const Slots& slots) HWY_ATTR __attribute__((always_inline)) {
          for (std::size_t first = 0; first < kLanes; first += hn::Lanes(kTag)) {
            const Mask close = near(u, lanes, slots, first);
            Vector counts = hn::LoadU(kTag, &lanes.counts[first]);
            if constexpr (kChange != 0) {
              const Vector changed = hn::Add(counts, hn::Set(kTag, kChange));
              hn::StoreU(hn::IfThenElse(close, changed, counts), kTag, &lanes.counts[first]);
            }
            if (gone != nullptr) counts = hn::Add(counts, hn::VecFromMask(kTag, near(*gone, lanes, slots, first)));
            sum.close += count_of(close);
            sum.short_of += count_of(hn::And(close, hn::Lt(counts, whole)));
            if (has_fraction) sum.last_step += count_of(hn::And(close, hn::Eq(counts, whole)));
          }
        });
    return sum;
  }

  static HWY_INLINE std::int64_t count_of(Mask mask) { return static_cast<std::int64_t>(hn::CountTrue(kTag, mask)); }

  /// Takes out of a tally a point with so many neighbours, which was counted as its own.
  Tally less(Tally sum, std::int32_t neighbours) const {
    const std::int32_t count = neighbours - 1;
    return {sum.close - 1, sum.short_of - (count < whole_ ? 1 : 0), sum.last_step - (count == whole_ ? 1 : 0)};
  }

  HWY_NOINLINE Tally tally_without(const Probe& u, const Entry& entry) const {
    // Beyond two radii the two have no neighbour in common. The margin is for rounding.
    if (!(squared_distance(u.at, entry.at) <= 4.1 * rule_.radius * rule_.radius)) return tally<0>(u);
    const Probe gone = probe(entry.at);
    const Tally sum = tally<0>(u, &gone);
    return within(u.at, entry.at) ? less(sum, *entry.count) : sum;
  }

  double statistic(const Tally& sum) const {
    const double own = std::min(rule_.saturation, static_cast<double>(sum.close));
    return rule_.mutual ? own + static_cast<double>(sum.short_of) + static_cast<double>(sum.last_step) * fraction_
                        : own;
  }

  HWY_INLINE bool put(std::uint32_t slot, const Probe& u, std::int32_t count, Lanes& lanes, Slots& slots) {
    for (std::size_t first = 0; first < kLanes; first += hn::Lanes(kTag)) {
      const auto vacant =
          hn::FindFirstTrue(kTag, hn::Eq(hn::LoadU(kTag, &lanes.counts[first]), hn::Set(kTag, kVacant)));
      if (vacant < 0) continue;
      const std::size_t lane = first + static_cast<std::size_t>(vacant);
      lanes.places[lane] = u.place;
      lanes.counts[lane] = count;
      slots[lane] = slot;
      entries_[slot] = {u.at, &lanes.counts[lane]};
      return true;
    }
    return false;
  }

  HWY_INLINE void insert(std::uint32_t slot, const Probe& u, std::int32_t count) {
    if (HWY_LIKELY(put(slot, u, count, cells_[u.cell], slots_[u.cell]))) return;
    for (std::unique_ptr<Spill>* link = &spills_[u.cell];; link = &(*link)->next) {
      if (!*link) *link = std::make_unique<Spill>();
      if (put(slot, u, count, (*link)->lanes, (*link)->slots)) return;
    }
  }

  /// A crowd that has passed must not slow later searches.
  void drop_empty_spill(std::uint32_t cell) {
    for (std::unique_ptr<Spill>* link = &spills_[cell]; *link; link = &(*link)->next) {
      if ((*link)->lanes.counts != kEmpty.counts) continue;
      *link = std::move((*link)->next);
      return;
    }
  }

  /// The neighbours' counts change while they are tallied, and change back if the edit is refused.
  template <bool kErases, bool kInserts>
  HWY_NOINLINE bool try_edit(const stipple_edit& edit, double* totals) {
    Entry& entry = entries_[edit.slot];
    Probe from{};
    Probe to{};
    Tally lost;
    Tally won;
    if constexpr (kErases) {
      from = probe(entry.at);
      const std::int32_t neighbours = *entry.count;
      lost = less(tally<-1>(from), neighbours);
      *entry.count = kVacant;
    }
    if constexpr (kInserts) {
      to = probe(place_of(*edit.site));
      won = tally<1>(to);
    }
    const double change = (kInserts ? statistic(won) : 0) - (kErases ? statistic(lost) : 0);
    if (edit.threshold > -kInfinity &&
        !((rule_.forbids ? -edit.penalty : edit.interactions[0]) * change > edit.threshold)) {
      if constexpr (kInserts) tally<-1>(to);
      if constexpr (kErases) {
        tally<1>(from);
        *entry.count = static_cast<std::int32_t>(lost.close);
      }
      return false;
    }
    totals[0] += change;
    if constexpr (kErases) {
      entry.count = nullptr;
      if (HWY_UNLIKELY(spills_[from.cell] != nullptr)) drop_empty_spill(from.cell);
    }
    if constexpr (kInserts) insert(edit.slot, to, static_cast<std::int32_t>(won.close));
    return true;
  }

  static void destroy_state(stipple_gibbs_state* self) { delete static_cast<CountingState*>(self); }

  static stipple_status reserve_state(stipple_gibbs_state* self, std::uint32_t capacity, stipple_error* error) {
    return guard(error, [&]() HWY_ATTR { static_cast<CountingState*>(self)->grow(capacity); });
  }

  static std::int32_t attempt_edit(stipple_gibbs_state* self, const stipple_edit* edit, double* totals,
                                   stipple_error* error) {
    auto& state = *static_cast<CountingState*>(self);
    try {
      const bool made = edit->site == nullptr ? !edit->erases || state.try_edit<true, false>(*edit, totals)
                        : edit->erases        ? state.try_edit<true, true>(*edit, totals)
                                              : state.try_edit<false, true>(*edit, totals);
      return made ? STIPPLE_EDIT_MADE : STIPPLE_EDIT_REFUSED;
    } catch (...) {
      report_exception(error);
      return STIPPLE_EDIT_FAILED;
    }
  }

  static stipple_status evaluate_sites(const stipple_gibbs_state* self, std::size_t count, const Site* sites,
                                       const std::uint32_t* without, double* out, stipple_error* /*error*/) {
    const auto& state = *static_cast<const CountingState*>(self);
    for (std::size_t i = 0; i < count; ++i) {
      const Probe u = state.probe(place_of(sites[i]));
      const Entry* gone = without == nullptr || without[i] == STIPPLE_NO_SLOT ? nullptr : &state.entries_[without[i]];
      *out++ = state.statistic(gone == nullptr || gone->count == nullptr ? state.tally<0>(u)
                                                                         : state.tally_without(u, *gone));
      if (!state.rule_.forbids) *out++ = 0;
    }
    return STIPPLE_OK;
  }

  CountRule rule_;
  std::int32_t whole_;  // of the saturation
  double fraction_;     // its rest
  Box bounds_;
  std::vector<Entry> entries_;  // by slot
  std::size_t laid_out_for_ = 0;
  std::size_t judged_for_ = 0;  // the capacity at which crowding was last looked for
  bool folded_ = false;

  Point origin_{};
  double per_unit_ = 0;  // steps
  Point last_{};         // the greatest place, in steps
  std::uint32_t columns_ = 0;
  std::uint32_t mask_ = UINT32_MAX;  // of a cell's number
  std::int32_t sure_ = 0;
  std::int32_t possible_ = 0;
  // By cell.
  hwy::AlignedFreeUniquePtr<Lanes[]> cells_;
  std::vector<Slots> slots_;
  std::vector<std::unique_ptr<Spill>> spills_;
};

}  // namespace

stipple_gibbs_state* start(const CountRule& rule, const Box& bounds, std::uint32_t capacity) {
  return new CountingState(rule, bounds, capacity);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(start);

stipple_gibbs_state* start_counting(const CountRule& rule, const Box& bounds, std::uint32_t capacity) {
  return HWY_DYNAMIC_DISPATCH(start)(rule, bounds, capacity);
}

}  // namespace stipple
#endif
