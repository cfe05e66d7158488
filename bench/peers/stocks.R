# Usage: Rscript stocks.R FILE ROUNDS. FILE is a CSV with a series in each column.
# Prints the seconds of every fit, a line for each round, then mu, omega, alpha and beta of each series.
arguments <- commandArgs(trailingOnly = TRUE)
if (!suppressMessages(requireNamespace("tseries", quietly = TRUE))) quit(status = 127)
options(warn = -1, digits = 12)
series <- read.csv(arguments[1])
means <- colMeans(series)
# tseries::garch has no mean.
centred <- lapply(series, function(y) y - mean(y))
estimates <- matrix(NaN, length(series), 3)

for (round in seq_len(as.integer(arguments[2]))) {
  seconds <- numeric(length(series))
  for (i in seq_along(series)) {
    start <- unclass(Sys.time())
    fitted <- try(tseries::garch(centred[[i]], trace = FALSE), silent = TRUE)
    seconds[i] <- unclass(Sys.time()) - start
    if (!inherits(fitted, "try-error")) estimates[i, ] <- fitted$coef
  }
  cat("round", seconds, "\n")
}
for (i in seq_along(series)) cat("estimates", means[i], estimates[i, ], "\n")
