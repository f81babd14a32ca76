"""heyoka's side of `npm run bench:heyoka`. Each line of input is a call, [method, *arguments], and gets one line back."""
import ast
import json
import math
import sys
from time import perf_counter

import heyoka
import numpy

FUNCTIONS = {name: getattr(heyoka, name) for name in ("sin", "cos", "exp", "log", "sqrt")}


def operands(node, plain, inverse):
    """The terms of a sum or the factors of a product, each with 1, or with -1 after a minus or a slash."""
    found = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, (plain, inverse)):
        found.append((node.right, -1 if isinstance(node.op, inverse) else 1))
        node = node.left
    return [(node, 1), *reversed(found)]


class Reader:
    """Formulas as heyoka is quickest with them: flat sums, one number in a product, and u^-0.5 for 1/sqrt(u)."""

    def __init__(self, names):
        self.names = names

    def read(self, text):
        return self.value(ast.parse(text.replace("^", "**"), mode="eval").body)

    def value(self, node):
        match node:
            case ast.Constant(number):
                return float(number)
            case ast.Name(name):
                return self.names[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -self.value(operand)
            case ast.Call(ast.Name(name), [argument]):
                return FUNCTIONS[name](self.value(argument))
            case ast.BinOp(op=ast.Pow()):
                return self.power(node, 1)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                terms = [sign * self.value(term) for term, sign in operands(node, ast.Add, ast.Sub)]
                return heyoka.sum([heyoka.expression(term) if isinstance(term, float) else term for term in terms])
        factors = [self.power(factor, sign) for factor, sign in operands(node, ast.Mult, ast.Div)]
        number = math.prod(factor for factor in factors if isinstance(factor, float))
        return heyoka.prod([heyoka.expression(float(number)), *(factor for factor in factors if not isinstance(factor, float))])

    def power(self, node, exponent):
        match node:
            case ast.Call(ast.Name("sqrt"), [argument]):
                return self.power(argument, exponent / 2)
            case ast.BinOp(base, ast.Pow(), ast.Constant(4)) if exponent == 1:
                # The force would have a cube, and heyoka's recurrence for that fails where the base is 0.
                return (self.value(base) ** 2.0) ** 2.0
            case ast.BinOp(base, ast.Pow(), ast.Constant(inner)):
                return self.value(base) ** float(inner * exponent)
        return self.value(node) if exponent == 1 else self.value(node) ** float(exponent)


def hamiltons_equations(system):
    coordinates = list(system["x0"])
    x = [heyoka.expression(name) for name in coordinates]
    p = [heyoka.expression(f"p_{name}") for name in coordinates]
    velocities = [p[k] * (1 / system.get("mass", {}).get(name, 1)) for k, name in enumerate(coordinates)]
    names = {"t": heyoka.time, **{name: heyoka.par[k] for k, name in enumerate(system.get("params", {}))}}
    for k, name in enumerate(coordinates):
        names.update({name: x[k], f"p_{name}": p[k], f"v_{name}": velocities[k]})
    reader = Reader(names)

    gradient = heyoka.diff_tensors([reader.read(system.get("potential") or system["hamiltonian"])], x + p).gradient
    if "hamiltonian" in system:
        velocities = gradient[len(x):]
    pushes = [-slope for slope in gradient[:len(x)]]
    for name, force in system.get("force", {}).items():
        pushes[coordinates.index(name)] += reader.read(force)
    return [*zip(x, velocities), *zip(p, pushes)]


class Peer:
    def about(self):
        return {"version": heyoka.__version__, "lanes": heyoka.recommended_simd_size()}

    def load(self, system, members, t_end):
        def rows(*options):
            lists = [values for option in options for values in system.get(option, {}).values()]
            return numpy.array([numpy.broadcast_to(values, members) for values in lists], float).reshape(-1, members)

        self.equations = hamiltons_equations(system)
        self.starts, self.params, self.t_end = rows("x0", "p0"), rows("params"), t_end

    def compile(self, settings):
        """Returns the time in ms. With no tolerance, the integrator is the most accurate one in long double."""
        heyoka.llvm_state.clear_memcache()
        options = {"compact_mode": settings["isCompact"], "opt_level": 3 if settings["isOptimised"] else 0}
        size, members = self.starts.shape
        began = perf_counter()
        if "tolerance" not in settings:
            self.real, self.width = numpy.longdouble, 1
            self.integrator = heyoka.taylor_adaptive(self.equations, numpy.zeros(size, self.real), fp_type=self.real, **options)
        else:
            self.real, self.width = float, min(members, heyoka.recommended_simd_size())
            make, shape = (heyoka.taylor_adaptive_batch, (size, self.width)) if members > 1 else (heyoka.taylor_adaptive, size)
            self.integrator = make(self.equations, numpy.zeros(shape), tol=settings["tolerance"], **options)
        return 1000 * (perf_counter() - began)

    def propagate(self):
        """The final states, and the seconds that heyoka itself took."""
        integrator, ends, seconds = self.integrator, [], 0
        for first in range(0, self.starts.shape[1], self.width):
            for target, source in ((integrator.state, self.starts), (integrator.pars, self.params)):
                target.flat = source[:, first:first + self.width].ravel()
            if self.width == 1:
                integrator.time = self.real(0)
            else:
                integrator.set_time(0.0)
            began = perf_counter()
            integrator.propagate_until(self.real(self.t_end))
            seconds += perf_counter() - began
            ends.append(integrator.state.astype(float).reshape(-1, self.width))
        return numpy.hstack(ends), seconds

    def solve(self):
        """By variable, then by member. JSON has no NaN, so a failed run gives huge numbers."""
        return numpy.nan_to_num(self.propagate()[0], nan=1e300).ravel().tolist()

    def time(self, budget_ms):
        deadline = perf_counter() + budget_ms / 1000
        best = self.propagate()[1]
        while perf_counter() < deadline:
            best = min(best, self.propagate()[1])
        return 1000 * best


# A cache on disk would hide the time of compiling.
if hasattr(heyoka.llvm_state, "set_diskcache_enabled"):
    heyoka.llvm_state.set_diskcache_enabled(False)
peer = Peer()
for line in sys.stdin:
    method, *arguments = json.loads(line)
    print(json.dumps(getattr(peer, method)(*arguments)), flush=True)
