"""Taking a build elsewhere: `sutra export` and `sutra serve`. docs/guides/deploying.md is the manual."""
