def print_row(measure, figure, target=""):
    print(f"{measure:<42}{figure:<42}{target and f'target: {target}'}".rstrip(), flush=True)
