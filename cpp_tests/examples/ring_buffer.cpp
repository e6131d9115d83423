// A stateful test, which finds the fault in a queue by running it beside a std::deque.
#include <vppart/drawn.hpp>

#include <deque>

using namespace vppart;

// The code under test. When it grows, it forgets that its elements may have wrapped around.
class Ring {
public:
    std::size_t size() const { return size_; }

    void push(int value) {
        if (size_ == slots_.size()) {
            slots_.resize(2 * size_);
        }
        slots_[(head_ + size_++) % slots_.size()] = value;
    }

    int pop() {
        --size_;
        return slots_[std::exchange(head_, (head_ + 1) % slots_.size())];
    }

private:
    std::vector<int> slots_ = std::vector<int>(2);
    std::size_t head_ = 0, size_ = 0;
};

struct State {
    Ring ring;
    std::deque<int> model;
};

void push(State &state, int value) {
    state.ring.push(value);
    state.model.push_back(value);
}

bool pop(State &state) {
    const int expected = state.model.front();
    state.model.pop_front();
    return state.ring.pop() == expected;
}

int main() {
    const auto has_any = [](const State &state) { return !state.model.empty(); };
    const auto calls =
        drawn::program("calls", drawn::command<State>("push", push, integer("value", 0, 99)),
                       drawn::command<State>("pop", pop).when(has_any));

    const auto options = Options("is a queue").repeatable(true);
    const auto result = check(options, calls, [](const drawn::Program<State> &program) {
        State state;
        return program.run(state, [](const State &s) { return s.ring.size() == s.model.size(); });
    });
    std::cout << result;
    // This example is meant to find the fault, in the fewest calls.
    return result.cause() == "pop returned false in call 7" ? 0 : 1;
}
