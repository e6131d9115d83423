// Fixed-size-candidate-set ART over any index, behind the interface that src/peers.rs calls.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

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
class Farthest final : public Peer {
public:
    Farthest(std::size_t tests, std::uint64_t seed) : index_(tests), random_(seed) {}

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

// Null for a dimension that is not compiled in.
template <template <int> class Index>
Peer *make_peer(std::size_t dims, std::size_t tests, std::uint64_t seed) {
    switch (dims) {
    case 1:
        return new Farthest<Index, 1>(tests, seed);
    case 2:
        return new Farthest<Index, 2>(tests, seed);
    case 3:
        return new Farthest<Index, 3>(tests, seed);
    case 5:
        return new Farthest<Index, 5>(tests, seed);
    case 10:
        return new Farthest<Index, 10>(tests, seed);
    case 32:
        return new Farthest<Index, 32>(tests, seed);
    default:
        return nullptr;
    }
}
