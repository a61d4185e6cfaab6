/**
 * The client of the paysched solving service. Start at {@link
 * com.paysched.client.PayschedClient}; the API's messages are in {@code com.paysched.v1}.
 */
package com.paysched.client;
