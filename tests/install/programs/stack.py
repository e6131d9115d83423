import sys

from vppart import check, command, integer, program


class Stacks:
    def __init__(self):
        self.tested, self.model = [], []

    def push(self, value):
        # The bug: growing cuts the first value down.
        if len(self.tested) == 1:
            self.tested[0] = min(self.tested[0], 6)
        self.tested.append(value)
        self.model.append(value)

    def pop(self):
        assert self.tested.pop() == self.model.pop()


push = command(Stacks.push, integer("value", 0, 99))
pop = command(Stacks.pop, when=lambda stacks: stacks.model)
result = check(lambda calls: calls.run(Stacks()), program("calls", push, pop), repeatable=True)
print(result)
sys.exit(not result.passed)
