import os
import sys


def main() -> int:
    # Before NumPy loads. Its idle BLAS threads spin, which steals from painting and spoils the Cost page's timings.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from numexplorer import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
