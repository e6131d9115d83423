// The simply typed lambda calculus, with de Bruijn indices and parallel reduction. A valid term is
// closed and well typed, and must keep its type as it reduces. The design, the mutants' names and
// the 20 tasks follow ETNA's third workload.
#include <memory>
#include <optional>

#include "etna.hpp"

namespace {

using etna::mutant;
enum {
    shift_var_none = 1,
    shift_var_all,
    shift_var_leq,
    shift_abs_no_incr,
    subst_var_all,
    subst_var_none,
    subst_abs_no_shift,
    subst_abs_no_incr,
    substTop_no_shift,
    substTop_no_shift_back
};

struct Arrow;
using Type = std::shared_ptr<const Arrow>; // null is Bool
using Context = std::vector<Type>;         // the innermost binder is last

struct Arrow {
    Type from, to;
};

Type arrow(Type from, Type to) {
    return std::make_shared<Arrow>(Arrow{std::move(from), std::move(to)});
}

bool same(const Type &a, const Type &b) {
    return !a || !b ? a == b : same(a->from, b->from) && same(a->to, b->to);
}

struct Node;
using Term = std::shared_ptr<const Node>;
enum class Form { literal, variable, lambda, application };

struct Node {
    Form form;
    int number;     // a literal's truth, or a variable's index
    Type parameter; // of a lambda
    Term first;     // a lambda's body, or an application's function
    Term second;    // an application's argument
};

Term literal(bool truth) {
    return std::make_shared<Node>(Node{Form::literal, truth, {}, {}, {}});
}

Term variable(int index) {
    return std::make_shared<Node>(Node{Form::variable, index, {}, {}, {}});
}

Term lambda(Type parameter, Term body) {
    return std::make_shared<Node>(Node{Form::lambda, 0, std::move(parameter), std::move(body), {}});
}

Term application(Term function, Term argument) {
    return std::make_shared<Node>(
        Node{Form::application, 0, {}, std::move(function), std::move(argument)});
}

int nodes(const Term &t) {
    return t ? 1 + nodes(t->first) + nodes(t->second) : 0;
}

std::optional<Type> type_of(const Term &t, const Context &context = {}) {
    if (t->form == Form::literal) {
        return Type();
    }
    if (t->form == Form::variable) {
        const bool is_bound = t->number >= 0 && std::size_t(t->number) < context.size();
        return is_bound ? std::optional(context.rbegin()[t->number]) : std::nullopt;
    }
    if (t->form == Form::lambda) {
        Context inner = context;
        inner.push_back(t->parameter);
        const auto body = type_of(t->first, inner);
        return body ? std::optional(arrow(t->parameter, *body)) : std::nullopt;
    }
    const auto function = type_of(t->first, context), argument = type_of(t->second, context);
    const bool fits = function && *function && argument && same((*function)->from, *argument);
    return fits ? std::optional((*function)->to) : std::nullopt;
}

// Adds `by` to the free variables, which are those from `cutoff` up.
Term shift(const Term &t, int by, int cutoff = 0) {
    if (t->form == Form::variable) {
        const bool is_free = mutant == shift_var_leq ? t->number > cutoff : t->number >= cutoff;
        const bool moves = mutant == shift_var_all || (is_free && mutant != shift_var_none);
        return moves ? variable(t->number + by) : t;
    }
    if (t->form == Form::lambda) {
        return lambda(t->parameter, shift(t->first, by, cutoff + (mutant != shift_abs_no_incr)));
    }
    if (t->form == Form::application) {
        return application(shift(t->first, by, cutoff), shift(t->second, by, cutoff));
    }
    return t;
}

Term substitute(const Term &t, int index, const Term &value) {
    if (t->form == Form::variable) {
        const bool hits =
            mutant == subst_var_all || (t->number == index && mutant != subst_var_none);
        return hits ? value : t;
    }
    if (t->form == Form::lambda) {
        const Term inner = mutant == subst_abs_no_shift ? value : shift(value, 1);
        return lambda(t->parameter,
                      substitute(t->first, index + (mutant != subst_abs_no_incr), inner));
    }
    if (t->form == Form::application) {
        return application(substitute(t->first, index, value), substitute(t->second, index, value));
    }
    return t;
}

// The body of a lambda, without its binder and with `argument` for its parameter.
Term substitute_top(const Term &body, const Term &argument) {
    if (mutant == substTop_no_shift) {
        return substitute(body, 0, argument);
    }
    const Term replaced = substitute(body, 0, shift(argument, 1));
    return mutant == substTop_no_shift_back ? replaced : shift(replaced, -1);
}

// Contracts every redex at once. A term with none comes back as the same pointer.
Term step(const Term &t) {
    if (t->form == Form::lambda) {
        const Term body = step(t->first);
        return body == t->first ? t : lambda(t->parameter, body);
    }
    if (t->form != Form::application) {
        return t;
    }
    const Term function = step(t->first), argument = step(t->second);
    if (t->first->form == Form::lambda) {
        return substitute_top(function->first, argument);
    }
    return function == t->first && argument == t->second ? t : application(function, argument);
}

bool keeps_its_type(const Term &start, int steps) {
    // Under a mutant a term may lose its type, and then grow without end.
    constexpr int most_nodes = 2000;
    Term t = start;
    for (Term before; steps > 0 && t != before && nodes(t) <= most_nodes; --steps) {
        before = std::exchange(t, step(t));
    }
    const auto type = type_of(t);
    return type && same(*type, *type_of(start));
}

// Makes closed, well-typed terms. Both tools use it, and differ only in how they pick.
class Builder {
public:
    // Gives a number from 0 up to, but not including, its argument.
    using Pick = std::function<int(int)>;

    explicit Builder(Pick pick) : pick_(std::move(pick)) {}

    Term closed_term() {
        const Type wanted = type(2);
        return term(wanted, 1 + pick_(5));
    }

private:
    Type type(int depth) {
        if (depth == 0 || pick_(2) == 0) {
            return {};
        }
        const Type from = type(depth - 1);
        return arrow(from, type(depth - 1));
    }

    Term term(const Type &wanted, int depth) {
        if (depth > 0 && pick_(2) == 1) {
            const Type from = type(2);
            const Term function = term(arrow(from, wanted), depth - 1);
            return application(function, term(from, depth - 1));
        }
        const std::vector<int> indices = variables_of(wanted);
        if (!indices.empty() && pick_(2) == 1) {
            return variable(indices[pick_(static_cast<int>(indices.size()))]);
        }
        if (!wanted) {
            return literal(pick_(2) == 1);
        }
        context_.push_back(wanted->from);
        const Term body = term(wanted->to, depth - 1);
        context_.pop_back();
        return lambda(wanted->from, body);
    }

    std::vector<int> variables_of(const Type &wanted) const {
        std::vector<int> indices;
        for (int index = 0; std::size_t(index) < context_.size(); ++index) {
            if (same(context_.rbegin()[index], wanted)) {
                indices.push_back(index);
            }
        }
        return indices;
    }

    Pick pick_;
    Context context_;
};

struct Stlc {
    using Value = Term;

    static bool valid(const Term &t) { return type_of(t).has_value(); }
    static int size(const Term &t) { return nodes(t); }

    static vppart::drawn::Input<Term> for_vppart(etna::Kind kind, const std::string &name) {
        using namespace vppart;
        if (kind == etna::constructed) {
            return drawn::composite(name, [](auto &draw) {
                return Builder([&](int count) { return draw(integer("pick", 0, count - 1)); })
                    .closed_term();
            });
        }
        const auto both = [](auto make) {
            return [make](auto parts) { return std::apply(make, parts); };
        };
        const auto type = drawn::recursive("type", choice("bool", {Type()}), [&](const auto &part) {
            return drawn::tuple("arrow", part, part).map(both(arrow));
        });
        const auto leaf = drawn::one_of("leaf", boolean("literal").map(literal),
                                        etna::number_for_vppart("variable").map(variable));
        return drawn::recursive(name, leaf, [&](const auto &part) {
            return drawn::one_of("branch", drawn::tuple("lambda", type, part).map(both(lambda)),
                                 drawn::tuple("application", part, part).map(both(application)));
        });
    }

    static rc::Gen<Type> type_for_rapidcheck() {
        using namespace rc;
        const auto part = gen::scale(0.5, gen::lazy(type_for_rapidcheck));
        const auto leaf = gen::just(Type());
        const auto any = gen::oneOf(leaf, gen::apply(arrow, part, part));
        return gen::withSize([=](int size) { return size > 1 ? any : leaf; });
    }

    static rc::Gen<Term> for_rapidcheck(etna::Kind kind) {
        using namespace rc;
        if (kind == etna::constructed) {
            return gen::exec([] {
                return Builder([](int count) {
                           return *gen::resize(kNominalSize, gen::inRange(0, count));
                       })
                    .closed_term();
            });
        }
        const auto part =
            gen::scale(0.5, gen::lazy([] { return for_rapidcheck(etna::type_based); }));
        const auto leaf = gen::oneOf(gen::map(gen::arbitrary<bool>(), literal),
                                     gen::map(etna::number_for_rapidcheck(), variable));
        const auto branch = gen::oneOf(gen::apply(lambda, type_for_rapidcheck(), part),
                                       gen::apply(application, part, part));
        const auto any = gen::oneOf(leaf, branch);
        return gen::withSize([=](int size) { return size > 1 ? any : leaf; });
    }
};

template <class Holds>
etna::Search of(Holds holds) {
    return etna::property<Stlc>(+holds);
}

} // namespace

int main(int argc, char **argv) {
    const etna::Properties properties = {
        {"SinglePreserve", of([](const Term &t) { return keeps_its_type(t, 1); })},
        {"MultiPreserve", of([](const Term &t) { return keeps_its_type(t, 40); })},
    };
    const char *const both = "SinglePreserve MultiPreserve";
    const std::vector<etna::Mutant> mutants = {
        {shift_var_none, "shift_var_none", both},
        {shift_var_all, "shift_var_all", both},
        {shift_var_leq, "shift_var_leq", both},
        {shift_abs_no_incr, "shift_abs_no_incr", both},
        {subst_var_all, "subst_var_all", both},
        {subst_var_none, "subst_var_none", both},
        {subst_abs_no_shift, "subst_abs_no_shift", both},
        {subst_abs_no_incr, "subst_abs_no_incr", both},
        {substTop_no_shift, "substTop_no_shift", both},
        {substTop_no_shift_back, "substTop_no_shift_back", both},
    };
    return etna::run<Stlc>(argc, argv, properties, mutants);
}
