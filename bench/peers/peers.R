# Usage: Rscript peers.R TASK [FILE]. FILE holds one return per line.
# Prints the seconds per call in the fastest batch, then the estimates.
arguments <- commandArgs(trailingOnly = TRUE)
task <- arguments[1]
if (!suppressMessages(requireNamespace(if (task == "tseries") "tseries" else "fGarch", quietly = TRUE))) quit(status = 127)
if (length(arguments) > 1) y <- scan(arguments[2], quiet = TRUE)

report <- function(batches, calls, run) {
  seconds <- replicate(batches, {
    start <- Sys.time()
    for (i in seq_len(calls)) run()
    as.numeric(Sys.time() - start, units = "secs") / calls
  })
  cat("result", format(c(min(seconds), run()), digits = 12), "\n")
}

switch(task,
  tseries = report(25, 15, function() tseries::garch(y, trace = FALSE)$coef),
  fGarch = report(5, 1, function() {
    fitted <- fGarch::garchFit(~ aparch(1, 1), y, delta = 2, include.delta = FALSE, cond.dist = "std", trace = FALSE)
    fitted@fit$coef
  }),
  rged = report(25, 10, function() fGarch::rged(10000, nu = 1.5)[0]),
  rsstd = report(25, 10, function() fGarch::rsstd(10000, nu = 5, xi = sqrt(0.7 / 1.3))[0])
)
