// Adaptive random testing on any objects that have a distance.
#pragma once

#include <cstdint>
#include <functional>
#include <iterator>
#include <list>
#include <vector>

#include "error.hpp"

namespace vppart {

// Picks the objects farthest from those already tested, which it keeps.
template <class T>
class Picker {
public:
    // It should be a metric. NaN or a negative number is an Error.
    using Distance = std::function<double(const T &, const T &)>;

    explicit Picker(Distance distance) : state_(new State{std::move(distance), {}, {}}) {
        vppart_picker *made = nullptr;
        detail::require(vppart_picker_new(measure, state_.get(), 0, &made));
        handle_.reset(made);
    }

    // Records the candidate farthest from every executed object as executed. The first wins a tie.
    // The reference lasts as long as the picker.
    const T &pick(std::vector<T> candidates) {
        Batch batch(std::move(candidates));
        std::size_t winner = 0;
        require(vppart_picker_pick(handle_.get(), batch.ids.data(), batch.ids.size(), &winner));
        const auto place = std::next(batch.objects.begin(), static_cast<std::ptrdiff_t>(winner));
        state_->executed.splice(state_->executed.end(), batch.objects, place);
        return *place;
    }

    // Records an object that was tested elsewhere.
    void observe(T object) {
        std::list<T> held;
        require(vppart_picker_observe(handle_.get(), id_of(held.emplace_back(std::move(object)))));
        state_->executed.splice(state_->executed.end(), held);
    }

    // The suite, each object the farthest from all before it. All are recorded as executed.
    std::vector<T> order(std::vector<T> suite) {
        Batch batch(std::move(suite));
        require(vppart_picker_order(handle_.get(), batch.ids.data(), batch.ids.size()));
        state_->executed.splice(state_->executed.end(), batch.objects);
        std::vector<T> ordered;
        for (const std::uint64_t id : batch.ids) {
            ordered.push_back(object_of(id));
        }
        return ordered;
    }

private:
    struct State {
        Distance distance;
        std::list<T> executed;
        detail::Relay relay;
    };

    // An object's id is its address, which a list keeps when it is spliced.
    struct Batch {
        explicit Batch(std::vector<T> given) {
            ids.reserve(given.size() + 1); // so that data() is never NULL
            for (auto &&object : given) {
                ids.push_back(id_of(objects.emplace_back(std::move(object))));
            }
        }

        std::list<T> objects;
        std::vector<std::uint64_t> ids;
    };

    static std::uint64_t id_of(const T &object) {
        return reinterpret_cast<std::uintptr_t>(std::addressof(object));
    }

    static const T &object_of(std::uint64_t id) {
        return *reinterpret_cast<const T *>(static_cast<std::uintptr_t>(id));
    }

    static double measure(std::uint64_t a, std::uint64_t b, void *userdata) noexcept {
        auto &state = *static_cast<State *>(userdata);
        return state.relay.guard(-1.0, [&] { return state.distance(object_of(a), object_of(b)); });
    }

    void require(vppart_status status) { state_->relay.require(status); }

    std::unique_ptr<State> state_;
    detail::Handle<vppart_picker> handle_{nullptr, vppart_picker_free};
};

} // namespace vppart
