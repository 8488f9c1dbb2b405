def print_row(measure, figure):
    print(f"{measure:<42}{figure}", flush=True)
