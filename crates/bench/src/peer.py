"""Solves a WCNF export of deltarules on one thread: peer.py cp-sat|highs FILE SECONDS

Prints the CPU time of solving alone, and the minimum if it was proven, as JSON.
"""
import json
import sys
import time


def read(path):
    """The hard clauses, and the weight of each variable that has one."""
    clauses, weights = [], {}
    with open(path, encoding="utf-8") as lines:
        for first, *rest in (line.split() for line in lines if line[0] != "c"):
            # HiGHS drops a row that names a variable twice.
            literals = list(dict.fromkeys(int(word) for word in rest[:-1]))
            if first == "h":
                if not any(-at in literals for at in literals):
                    clauses.append(literals)
            else:
                weights[-literals[0]] = int(first)
    return clauses, weights


def cp_sat(clauses, weights, count, limit):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(count + 1)]
    for clause in clauses:
        model.add_bool_or([variables[at] if at > 0 else ~variables[-at] for at in clause])
    model.minimize(cp_model.LinearExpr.weighted_sum([variables[at] for at in weights], list(weights.values())))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = limit
    return lambda: solver.objective_value if solver.solve(model) == cp_model.OPTIMAL else None


def highs(clauses, weights, count, limit):
    import highspy

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    columns = list(range(count + 1))
    solver.addVars(count + 1, [0] * (count + 1), [1] * (count + 1))
    solver.changeColsCost(count + 1, columns, [weights.get(at, 0) for at in columns])
    solver.changeColsIntegrality(count + 1, columns, [highspy.HighsVarType.kInteger] * (count + 1))
    for clause in clauses:
        signs = [1 if at > 0 else -1 for at in clause]
        solver.addRow(1 - signs.count(-1), highspy.kHighsInf, len(clause), [abs(at) for at in clause], signs)

    def solve():
        solver.run()
        return solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None

    return solve


def main(peer, path, limit):
    clauses, weights = read(path)
    count = max([0, *weights, *(abs(at) for clause in clauses for at in clause)])
    solve = {"cp-sat": cp_sat, "highs": highs}[peer](clauses, weights, count, float(limit))
    start = time.process_time()
    minimum = solve()
    print(json.dumps({"cpu": time.process_time() - start, "minimum": None if minimum is None else round(minimum)}))


main(*sys.argv[1:])
