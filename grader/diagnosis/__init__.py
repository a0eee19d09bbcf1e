"""Why a marked answer is wrong. Only messages come from here, and never a status or a score.

`laws` puts the student's value into an equation that a right one satisfies, `grounds` sets it
against their earlier answers, and `criteria` says what decides where neither finds anything.
"""
