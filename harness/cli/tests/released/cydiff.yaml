gate: {features: [f.feature], cases: 100}
