// Fixed-size-candidate-set ART over any index, behind the interface that src/peers.rs calls.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

template <int Dims>
using Point = std::array<float, Dims>;

// SplitMix64, which is much faster than the standard library's engines.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    float unit() {
        std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return static_cast<float>(bits >> 40) * 0x1p-24f;
    }

private:
    std::uint64_t state_;
};

struct Peer {
    virtual ~Peer() = default;
    virtual void next(double *test) = 0;
};

// `Index::nearest` may give up, with any smaller value, once it is sure not to exceed `to_beat`.
template <template <int> class Index, int Dims>
class FarthestCandidate final : public Peer {
public:
    FarthestCandidate(std::size_t tests, std::uint64_t seed) : index_(tests), random_(seed) {}

    void next(double *test) override {
        constexpr int candidates = 10;
        Point<Dims> best{}, candidate;
        float to_beat = -1;
        for (int turn = 0; turn < candidates; ++turn) {
            for (float &x : candidate) {
                x = random_.unit();
            }
            if (const float distance = index_.nearest(candidate, to_beat); distance > to_beat) {
                to_beat = distance;
                best = candidate;
            }
        }
        index_.insert(best);
        std::copy(best.begin(), best.end(), test);
    }

private:
    Index<Dims> index_;
    Random random_;
};

template <std::size_t Dims>
using Dimension = std::integral_constant<std::size_t, Dims>;

// Null for a dimension that is not compiled in.
template <template <int> class Index, int... More>
Peer *make_peer(std::size_t dims, std::size_t tests, std::uint64_t seed) {
    Peer *peer = nullptr;
    const auto make = [&](auto... each) {
        ((dims == each() ? peer = new FarthestCandidate<Index, decltype(each)::value>(tests, seed)
                         : peer),
         ...);
    };
    make(Dimension<1>{}, Dimension<2>{}, Dimension<3>{}, Dimension<5>{}, Dimension<10>{},
         Dimension<32>{}, Dimension<More>{}...);
    return peer;
}
