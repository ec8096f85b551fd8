"""Runs an SMT-LIB file through cvc5 or Bitwuzla, whose wheels have a library but no program.

Usage: peer.py cvc5|bitwuzla FILE
"""

import sys

solver_name, script = sys.argv[1:]

if solver_name == "bitwuzla":
    from bitwuzla import Options, Parser, TermManager

    Parser(TermManager(), Options()).parse(script)
else:
    from cvc5 import InputLanguage, InputParser, Solver, TermManager

    solver = Solver(TermManager())
    # Without these, cvc5 refuses constant arrays, and every format but Float32 and Float64.
    solver.setOption("arrays-exp", "true")
    solver.setOption("fp-exp", "true")
    commands = InputParser(solver)
    commands.setFileInput(InputLanguage.SMT_LIB_2_6, script)
    symbols = commands.getSymbolManager()
    for command in iter(commands.nextCommand, None):
        if command.isNull():
            break
        sys.stdout.write(command.invoke(solver, symbols))
        sys.stdout.flush()
