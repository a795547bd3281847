// Sphinx splits "Theorem 3.7" into words, so every theorem's chapter ties.
// A result with an anchor matched a whole heading or name: put those first.
document.addEventListener("DOMContentLoaded", () => {
  if (window.Scorer) {
    Scorer.score = ([, , anchor, , score]) => score + (anchor ? 5 : 0);
  }
});
