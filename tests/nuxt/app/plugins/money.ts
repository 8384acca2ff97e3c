export default definePayloadPlugin(() => {
  definePayloadReducer('Money', (value) => value instanceof Money && value.cents)
  definePayloadReviver('Money', (cents) => new Money(cents))
})
