from experiments.paper import capacity, crosstalk, deep, gain, held_out, joint, report, training, tuning

report.main(capacity, crosstalk, training, gain, joint, tuning, deep, held_out)
