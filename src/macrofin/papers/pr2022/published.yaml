# Pflueger and Rinaldi (2022). We have not seen the article: these are its exhibits as the authors'
# slides of October 2023 and their code's manual show them. See macrofin/exhibits/published.py.
format: 1
authors: Pflueger and Rinaldi (2022)
coverage:
  source: Tables 3, 4, 6 and 7, as the authors' slides and their code's manual show them. We have not
    seen the article.
  unscored:
    table_calibration: these parameters are the model's inputs.
blocks:
  - exhibit: table_3
    kind: model
    columns:
      model: "Model"
      data: "Data"
    rows:
      stocks/equity_premium: ["Stocks: Equity premium", "7.29 7.84"]
      stocks/equity_volatility: ["Stocks: Volatility", "14.87 16.87"]
      stocks/equity_sharpe: ["Stocks: Sharpe ratio", "0.49 0.47"]
      stocks/price_dividend_autocorrelation: ["Stocks: Autocorrelation of the price-dividend ratio", "0.93 0.92"]
      stocks/stock_on_price_dividend_slope: ["Stocks: A year's return on that ratio", "-0.34 -0.38"]
      stocks/stock_on_price_dividend_r2: ["Stocks: Its R²", "0.07 0.23"]
      bonds/spread_mean: ["Bonds: Yield spread", "0.94 1.87"]
      bonds/nominal_bond_volatility: ["Bonds: Volatility", "2.57 9.35"]
      bonds/bond_on_spread_slope: ["Bonds: A year's return on the spread", "-0.18 2.69"]
      bonds/bond_on_spread_r2: ["Bonds: Its R²", "0.01 0.14"]
      macro/annual_consumption_change_volatility: ["Std. of annual consumption growth", "1.55 1.50"]
      macro/annual_funds_rate_change_volatility: ["Std. of the annual change in the funds rate", "2.13 1.35"]
      macro/trough: ["Trough in consumption", "-0.71 ."]
      macro/trough_quarter: ["Its quarter", "4 ."]
    other_kinds:
      - kind: data
        columns: [data]
    not_comparable:
      - columns: [data]
        note: >-
          The paper's sample dates and recipes are not known to us, so ours are our own choice.

  - exhibit: table_4
    kind: model
    columns:
      data: "Data"
      overall: "Overall"
      risk_neutral: "Risk-neutral"
      risk_premium: "Risk premium"
    rows:
      funds_surprise: ["Funds surprise", "-3.02 -6.37 -1.23 -5.13"]
      funds_surprise_se: ["Funds surprise, s.e.", "0.99 . . ."]
      by_sign/surprise: ["By sign: Funds surprise", "-2.73 -6.31 -1.22 -5.08"]
      by_sign/surprise_se: ["By sign: Funds surprise, s.e.", "1.53 . . ."]
      by_sign/product: ["By sign: Surprise × positive", "0.54 -0.07 -0.02 -0.06"]
      by_sign/product_se: ["By sign: Surprise × positive, s.e.", "2.14 . . ."]
    other_kinds:
      - kind: data
        columns: [data]
    standard_errors:
      rows:
        funds_surprise: funds_surprise_se
        by_sign/surprise: by_sign/surprise_se
        by_sign/product: by_sign/product_se
    not_comparable:
      - columns: [data]
        note: >-
          The paper's sample dates and recipes are not known to us, so ours are our own choice.

  - exhibit: table_6
    kind: model
    columns:
      surprise: "Funds surprise"
      product: "Surprise × bad times"
    rows:
      data/market: ["Data: Market", "-4.14 -3.25"]
      data/market_se: ["Data: Market, s.e.", "1.14 1.57"]
      model/market: ["Model: Market", "-5.39 -1.97"]
      model/utils: ["Model: Utilities", "-2.43 -0.89"]
      model/nodur: ["Model: Nondurables", "-3.50 -1.28"]
      model/hlth: ["Model: Health", "-3.50 -1.28"]
      model/enrgy: ["Model: Energy", "-3.94 -1.44"]
      model/shops: ["Model: Shops", "-4.47 -1.64"]
      model/telcm: ["Model: Telecommunications", "-5.12 -1.87"]
      model/manuf: ["Model: Manufacturing", "-5.28 -1.93"]
      model/other: ["Model: Other", "-5.61 -2.05"]
      model/durbl: ["Model: Durables", "-6.69 -2.44"]
      model/hitec: ["Model: High technology", "-7.49 -2.74"]
    other_kinds:
      - kind: data
        rows: [data/market, data/market_se]
    standard_errors:
      rows:
        data/market: data/market_se
    not_comparable:
      - rows: [data/market, data/market_se]
        note: >-
          The paper's sample dates and recipes are not known to us, so ours are our own choice. So
          is our measure of bad times.

  - exhibit: table_7
    kind: model
    columns:
      data: "Data"
      overall: "Overall"
      risk_neutral: "Risk-neutral"
    rows:
      nominal/funds: ["10-year nominal yield: Funds rate", "0.04 0.11 0.04"]
      nominal/funds_se: ["10-year nominal yield: Funds rate, s.e.", "0.12 . ."]
      nominal/futures: ["10-year nominal yield: Three-month futures", "0.25 0.15 0.05"]
      nominal/futures_se: ["10-year nominal yield: Three-month futures, s.e.", "0.14 . ."]
      nominal/nakamura_steinsson: ["10-year nominal yield: Nakamura-Steinsson", "0.68 0.16 0.06"]
      nominal/nakamura_steinsson_se: ["10-year nominal yield: Nakamura-Steinsson, s.e.", "0.14 . ."]
      real/funds: ["10-year real yield: Funds rate", "0.26 0.16 0.07"]
      real/funds_se: ["10-year real yield: Funds rate, s.e.", "0.14 . ."]
      real/futures: ["10-year real yield: Three-month futures", "0.39 0.22 0.10"]
      real/futures_se: ["10-year real yield: Three-month futures, s.e.", "0.18 . ."]
      real/nakamura_steinsson: ["10-year real yield: Nakamura-Steinsson", "0.74 0.24 0.11"]
      real/nakamura_steinsson_se: ["10-year real yield: Nakamura-Steinsson, s.e.", "0.17 . ."]
    other_kinds:
      - kind: data
        columns: [data]
    standard_errors:
      rows:
        nominal/funds: nominal/funds_se
        nominal/futures: nominal/futures_se
        nominal/nakamura_steinsson: nominal/nakamura_steinsson_se
        real/funds: real/funds_se
        real/futures: real/futures_se
        real/nakamura_steinsson: real/nakamura_steinsson_se
    not_comparable:
      - columns: [data]
        note: >-
          The paper's sample dates and recipes are not known to us, so ours are our own choice.
